//! Seeded property tests of the libraries, against naive references and certificates.

mod approximant;
mod binary;
mod certificates;
mod context;
mod division_free;
mod extensions;
#[path = "../../xtask/src/family.rs"]
mod family;
mod formats;
mod forms;
mod fractions;
mod guest;
mod inputs;
mod kernel;
mod linear;
mod matrix;
mod naive;
mod papers;
mod pasted;
mod pencils;
mod picture;
mod poly;
mod poly_matrix;
mod product;
mod rational;
mod rational_modules;
mod rational_routes;
mod rational_text;
mod routes;
mod series;
mod similarity;
mod spellings;
mod structured;
mod tuning;
mod unlucky;
