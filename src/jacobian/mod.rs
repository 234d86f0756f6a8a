//! The group laws of Jacobians over finite fields.

pub mod any_field;
pub mod class;
mod general;
pub mod group;
pub mod hyperelliptic;
pub mod lanes;
mod normal_form;
pub mod parabolas;
pub mod quartic;
mod residue;
mod sections;
#[cfg(test)]
mod tests;
pub mod typical;
