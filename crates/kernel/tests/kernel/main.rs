//! The kernel, from outside. Certificates are stated as text, and each accepted one is cross-checked.

mod algebraic;
mod budget;
mod certificate;
mod codes;
mod numbers;
mod psd;
mod rules;
mod sdp;
mod theorem;
mod thinning;
mod total;
