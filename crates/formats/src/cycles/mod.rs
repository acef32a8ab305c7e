//! The files of cycle decompositions and genome rearrangements.
