//! Line charts as SVG. Internal to Giro's own programs.
