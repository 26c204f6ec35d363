//! CMake gives the shared library a soname. Without one, `target/release/liblogplast.so` works as it lies.

fn main() {
    println!("cargo::rerun-if-env-changed=LOGPLAST_SONAME");
    if let Ok(name) = std::env::var("LOGPLAST_SONAME") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{name}");
    }
}
