//! One module for each subcommand, with its `Args` and its `run`.

pub(crate) mod circuits;
pub(crate) mod flow;
pub(crate) mod matching;
pub(crate) mod postman;
pub(crate) mod verify;
