"""A Slurm job array with one task for each job."""

import math
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from .programs import Size
from .results import Job

TEMPLATE = """\
#!/bin/bash
#SBATCH --job-name=sdpcert
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task={threads}
#SBATCH --mem={megabytes}M
#SBATCH --time={minutes}
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output="{logs}/slurm-%A_%a.out"

jobs=(
{jobs}
)
read -r cell program <<<"${{jobs[SLURM_ARRAY_TASK_ID]}}"
# With exec, Slurm's SIGTERM reaches the survey, which has certify save a checkpoint.
exec {solve} --threads "$SLURM_CPUS_PER_TASK" "$cell" "$program"
"""


def job_array(jobs: Mapping[Job, Size], solve: Sequence[str], threads: int, logs: Path) -> str:
    """Tasks of one array share their limits, so these are the largest job's, with a margin."""
    lines = [
        f"    '{job.cell} {job.program}'  # {size.variables} variables, "
        f"{size.megabytes:.0f} MB, {size.seconds:.0f} processor seconds"
        for job, size in jobs.items()
    ]
    return TEMPLATE.format(
        last=len(jobs) - 1,
        threads=threads,
        megabytes=math.ceil(1.25 * max(size.megabytes for size in jobs.values())) + 200,
        minutes=math.ceil(2 * max(size.seconds for size in jobs.values()) / threads / 60) + 10,
        logs=str(logs).replace("%", "%%"),
        jobs="\n".join(lines),
        solve=shlex.join(solve),
    )
