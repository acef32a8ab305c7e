//! The results of a campaign of runs. Internal to Giro's own programs.
