"""One test program that holds all mutants, of which an environment variable chooses one.

Each function becomes a `match` on that variable, with a copy of its body for each of its mutants.
"""

import json
import subprocess
import sys
from itertools import groupby
from pathlib import Path

from .listing import Mutant

KERNEL = Path("crates/kernel")
# The first call of each function is reported, under the number of its first mutant.
SWITCH = """
pub fn active_mutant(function: usize) -> usize {
    use std::io::Write;
    use std::sync::{LazyLock, atomic::{AtomicBool, Ordering::Relaxed}};
    static ACTIVE: LazyLock<usize> =
        LazyLock::new(|| std::env::var("SDPCERT_MUTANT").unwrap().parse().unwrap());
    static REACHED: [AtomicBool; COUNT] = [const { AtomicBool::new(false) }; COUNT];
    if !REACHED[function].load(Relaxed) {
        REACHED[function].store(true, Relaxed);
        std::io::stderr().write_all(format!("reached {function}\\n").as_bytes()).unwrap();
    }
    *ACTIVE
}
"""
# The copies would take long to optimise fully, and the tests to run unoptimised.
PROFILE = """
[profile.release.package]
sdpcert-kernel = { opt-level = 1, codegen-units = 256, incremental = true }
sdpcert-crosscheck = { opt-level = 1 }
sdpcert-formats = { opt-level = 0 }
sdpcert-report = { opt-level = 0 }
"""


def write(path: Path, content: bytes) -> None:
    """Leaves an equal file alone, so that cargo does not build it again."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def of_one_type(signature: str, body: str) -> str:
    """Two copies of a closure have different types, so an iterator is collected."""
    if "-> impl " in signature:
        return f"Vec::from_iter({body}).into_iter()"
    if "-> Result<impl " in signature:
        return f"(|| -> Result<_, Limit> {body})().map(|all| Vec::from_iter(all).into_iter())"
    return body


def switched(
    text: str, mutants: dict[int, Mutant], unviable: set[int]
) -> tuple[str, dict[int, int]]:
    """One file with its mutants, and for each line of a copy, the number of its mutant."""
    new, done, owners = "", 0, {}
    for function, group in groupby(mutants, lambda number: mutants[number].function):
        if function is None:
            continue
        numbers, signature = list(group), text[function.start : function.body]
        original = of_one_type(signature, text[function.body : function.end])
        new += text[done : function.start] + signature.removeprefix("const ")
        new += f"{{ match crate::active_mutant({numbers[0]}) {{\n"
        new += f"..{numbers[0]} | {numbers[-1] + 1}.. => {original},\n"
        for number in sorted(set(numbers) - unviable):
            mutant, first_line = mutants[number], new.count("\n") + 1
            before, after = text[function.body : mutant.start], text[mutant.end : function.end]
            new += f"{number} => {of_one_type(signature, before + mutant.replacement + after)},\n"
            owners.update(dict.fromkeys(range(first_line, new.count("\n") + 1), number))
        new += "_ => unreachable!() } }"
        done = function.end
    return new + text[done:], owners


def build(
    root: Path, copy: Path, sources: dict[str, str], mutants: dict[int, Mutant], unviable: set[int]
) -> Path:
    """Builds the kernel's tests in a copy of the tree. Adds to `unviable` what does not compile."""
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "-z"]
    for name in subprocess.check_output(listing, cwd=root, text=True).split("\0"):
        if (root / name).is_file() and not Path(name).is_relative_to(KERNEL / "src"):
            write(copy / name, (root / name).read_bytes())
    write(copy / ".cargo/config.toml", PROFILE.encode())
    # The compiler finds errors in phases, so this takes a few rounds.
    while True:
        owners = {}
        for file, text in sources.items():
            own = {number: mutant for number, mutant in mutants.items() if mutant.file == file}
            text, owners[KERNEL / "src" / file] = switched(text, own, unviable)
            if file == "lib.rs":
                text = "#![allow(warnings, arithmetic_overflow, unconditional_panic)]" + text
                text += SWITCH.replace("COUNT", str(max(mutants) + 1))
            write(copy / KERNEL / "src" / file, text.encode())
        command = "cargo test --release --workspace --test kernel --no-run --message-format json"
        arguments = [*command.split(), "--target-dir", "target"]
        output = subprocess.run(arguments, cwd=copy, stdout=subprocess.PIPE, check=False).stdout
        errors, failed = "", set()
        for message in map(json.loads, output.splitlines()):
            if message.get("executable") and message["target"]["kind"] == ["test"]:
                return Path(message["executable"])
            if (error := message.get("message")) and error["level"] == "error":
                errors += error["rendered"]
                for span in error["spans"]:
                    lines = owners.get(Path(span["file_name"]), {})
                    if span["is_primary"] and span["line_start"] in lines:
                        failed.add(lines[span["line_start"]])
        if not failed:
            sys.exit(f"{errors}the build fails, and no mutant is to blame")
        unviable |= failed
