//! The mixed postman methods of Negreiros Gomes et al. (2009).

mod figures;

use graph_core::{Clock, Components, Graph};

pub use self::figures::Figures;
use crate::options::Ends;
use crate::solution::Passes;
use crate::{Error, Method};

pub(crate) fn solve(
    _: &Graph,
    _: Ends,
    _: &Components,
    _: Method,
    _: &Clock,
) -> Result<(Passes, Figures), Error> {
    Err(Error::Unsupported("this method is not built yet"))
}
