//! Builds the C++ shim against the Clp that `clp-src` has compiled.

fn main() {
    println!("cargo:rerun-if-changed=src/shim.cpp");
    let includes = std::env::var_os("DEP_CLP_INCLUDE").expect("clp-src names its headers");
    let mut build = cc::Build::new();
    // The classes must have the layout that they were compiled with.
    for name in ["NDEBUG", "HAVE_CMATH", "HAVE_CFLOAT"] {
        build.define(name, None);
    }
    build.cpp(true).warnings(false).includes(std::env::split_paths(&includes));
    build.file("src/shim.cpp").compile("giro_clp_shim");
}
