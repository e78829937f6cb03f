//! Benchmarks, run by `cargo xtask bench [NAME]...`. They print Markdown tables.

mod convolver;
mod copier;
mod host;
mod loading;
mod peers;
mod plugin;
mod render;
mod report;
mod split;
mod surround;
mod timing;
mod widening;

const ALL: [(&str, fn()); 15] = [
    ("instances", loading::table),
    ("peers", convolver::peer_table),
    ("blocks", convolver::awkward_blocks),
    ("long", convolver::long_responses),
    ("spikes", convolver::spikes),
    ("headphones", plugin::headphones),
    ("speakers", plugin::speakers),
    ("matching", plugin::matching),
    ("moving", plugin::moving),
    ("surround", surround::tables),
    ("widening", widening::tables),
    ("modes", widening::modes),
    ("render", render::table),
    ("report", report::table),
    ("split", split::table),
];

/// Something that xtask has built.
fn built(variable: &str) -> std::path::PathBuf {
    std::env::var_os(variable).expect("run this with `cargo xtask bench`").into()
}

fn main() {
    if let Ok(index) = std::env::var(loading::CASE) {
        return loading::run_case(index.parse().unwrap());
    }
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = ALL.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no benchmark \"{unknown}\"; the benchmarks are {}", names.join(", "));
        std::process::exit(2);
    }
    println!("Times are CPU nanoseconds per frame unless a table says otherwise.");
    ALL.iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
        .for_each(|(_, run)| run());
}
