use std::cell::Cell;
thread_local!(static D: Cell<usize> = const { Cell::new(0) });
pub struct G(Option<(std::time::Instant, String)>);
pub fn g(name: &str, a: &crate::PolyMatrix, x: usize) -> G {
    static ON: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| std::env::var("ZT").is_ok());
    if !*ON { return G(None); }
    D.set(D.get() + 1);
    let s: usize = a.entries().map(|e| e.len()).sum();
    G(Some((std::time::Instant::now(), format!("{name} {:?} deg {:?} avg {} [{x}]", a.shape(), a.degree().unwrap_or(0), s / (a.rows() * a.cols()).max(1)))))
}
impl Drop for G { fn drop(&mut self) { if let Some((t, s)) = &self.0 { D.set(D.get() - 1); eprintln!("T {} {:.2} {s}", D.get(), t.elapsed().as_secs_f64() * 1e3); } } }
