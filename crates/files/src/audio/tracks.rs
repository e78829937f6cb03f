//! Which of a file's audio tracks is read.

use anyhow::{Result, ensure};

/// Gives its place among `count`, and a note if there was a choice that the user has not made. `wanted` counts from 1.
pub fn choose(
    count: usize,
    default: Option<usize>,
    wanted: Option<usize>,
) -> Result<(usize, Option<String>)> {
    ensure!(count > 0, "it holds no audio");
    if let Some(wanted) = wanted {
        let has = if count == 1 { "only one audio track".into() } else { format!("{count} audio tracks") };
        ensure!((1..=count).contains(&wanted), "it has {has}, and so no track {wanted}");
        return Ok((wanted - 1, None));
    }
    let (chosen, why) = default.map_or((0, ""), |default| (default, ", the default,"));
    let note = format!(
        "it has {count} audio tracks, and track {}{why} is read; on the command line, --track chooses another",
        chosen + 1
    );
    Ok((chosen, (count > 1).then_some(note)))
}
