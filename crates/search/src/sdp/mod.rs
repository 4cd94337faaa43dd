//! From a floating solution of any SDP, or from none, to exactly feasible points or a ray.
//!
//! Each side is handled on its own, since either bound may exist without the other. A floating
//! point becomes exact in five stages, of which `stages` shows the order:
//!
//! 1. `read` takes a solver's answer into floating point, and judges what it is worth;
//! 2. `face` moves the point to a face of the cone on which its side has an interior;
//! 3. `refine` moves it into that interior;
//! 4. `round` puts it on a binary grid and solves the equations exactly;
//! 5. `check` keeps it if it is in the cone.
//!
//! `attempts` chooses the next point to take through them, `side` keeps the best point of one side, and
//! `ray` and `sharp` run the same stages on a derived problem and on the optimal face.
//! `prove` first chooses among the `forms` of the problem, or hands it to `low_rank`. `robust` makes their points hold throughout a model's radii, and `certify` is the way in.
//!
//! Equations hold by construction, and definiteness is predicted in floating point wherever that
//! leaves no doubt. The caller must still pass the proof through the checker.

mod attempts;
mod certify;
mod check;
mod exact_blocks;
mod face;
mod float;
mod forms;
mod layout;
mod low_rank;
mod outcome;
mod point;
mod progress;
mod prove;
mod question;
mod ray;
mod read;
mod refine;
mod report;
mod robust;
mod round;
mod run;
mod sharp;
mod side;
mod stages;
mod unattained;
mod units;

pub use certify::{NoCertificate, certify};
pub use float::{Precision, require_room_for_answer};
pub use outcome::Options;
pub use progress::{Progress, Stage};
pub use prove::bytes_needed;
pub use question::certify_reading;
pub(crate) use sharp::optimal_dual;

// What the search in number fields shares.
pub(crate) use self::{
    certify::prove_in_full,
    exact_blocks::exact_slack,
    face::{interior_point, vanishing_rows},
    float::{Sparse, afford, margin},
    layout::Layout,
    outcome::{SIDES, opposite, relative_width},
    progress::Reporter,
    ray::derive,
    report::{Topic, bound_name, point_name},
    sharp::path_to_limit,
};
