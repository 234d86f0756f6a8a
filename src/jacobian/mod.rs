//! The group laws of Jacobians over finite fields.

pub mod class;
mod general;
pub mod group;
pub mod hyperelliptic;
pub mod quartic;
mod sections;
#[cfg(test)]
mod tests;
mod typical;
