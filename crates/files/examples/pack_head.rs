//! Writes KEMAR's SOFA file in the engine's compact format. `cargo xtask heads` runs it.

use anyhow::{Result, bail, ensure};
use widthpot_engine::internal::hrir::packed;

fn main() -> Result<()> {
    let [_, sofa, output] = &Vec::from_iter(std::env::args_os())[..] else {
        bail!("usage: pack_head SOFA OUTPUT")
    };
    let set = widthpot_files::internal::heads::load(sofa.as_ref())?;
    let bytes = packed::pack_exact(&set);
    ensure!(packed::unpack_exact(&bytes, &set.name) == set, "the format cannot hold this set exactly");
    Ok(std::fs::write(output, bytes)?)
}
