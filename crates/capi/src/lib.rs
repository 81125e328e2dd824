//! The C library. Its doc comments become `include/zpx.h`, whose first lines state what every
//! function requires of its pointers.

#![allow(
    clippy::missing_safety_doc,
    clippy::undocumented_unsafe_blocks,
    clippy::too_many_arguments
)]

mod arithmetic;
mod bases;
mod boundary;
mod checks;
mod context;
mod division_free;
mod entrywise;
mod field;
mod files;
mod forms;
mod fractions;
mod linear;
mod making;
mod matrix;
mod outputs;
mod packed;
mod qmatrix;
mod rational;
mod rational_modules;
mod similarity;

use zp_algos::MeteredAllocator;

#[global_allocator]
static HEAP: MeteredAllocator = MeteredAllocator::new();

#[cfg(test)]
mod tests {
    #[test]
    fn the_header_is_current() {
        let (folder, mut header) = (env!("CARGO_MANIFEST_DIR"), Vec::new());
        let config = cbindgen::Config::from_file(format!("{folder}/cbindgen.toml")).unwrap();
        let builder =
            cbindgen::Builder::new().with_config(config).with_src(format!("{folder}/src/lib.rs"));
        builder.generate().unwrap().write(&mut header);
        let path = format!("{folder}/include/zpx.h");
        if std::env::var_os("ZPX_BLESS").is_some() {
            std::fs::write(&path, &header).unwrap();
        }
        assert!(
            std::fs::read(path).unwrap() == header,
            "update it: ZPX_BLESS=1 cargo test -p zpx-capi"
        );
    }
}
