//! What the drills of placement and height need from the room, and the laws that they give back.

use crate::app::project::Project;
use crate::app::results::Results;
use crate::engine::panning::balance::Law;
use crate::engine::{Choice, Follow, Rows, Settings};
use crate::plugin::settings_override::through_speakers;
use crate::training::{Drill, Exercise, laws};

/// Why the exercise cannot be heard as things stand.
pub fn obstacle(exercise: &Exercise, project: &Project) -> Option<&'static str> {
    let heard = project.heard();
    match heard.output.is_at_ears() {
        _ if !exercise.drill.has_height() => None,
        true if !project.head().has_elevations() => {
            Some("This head has no elevations, so it cannot play height. Choose another in Setup.")
        }
        false if heard.rows == Rows::One => {
            Some("Height needs headphones, or two rows of loudspeakers on ten outputs. Choose at the top.")
        }
        false if exercise.has_controls => {
            Some("This round has real sources, which only headphones can play.")
        }
        _ => None,
    }
}

/// The room as Placement plays it. The paper aligns the loudspeakers for every seat.
pub fn placement_room(project: &Project) -> Settings {
    project.heard_with(Settings { follow: Follow::Align, ..project.settings() })
}

/// The trainee's own line on this output, once it clearly rises.
pub fn own_law(drill: Drill, project: &Project, results: &Results) -> Option<Law> {
    let output = through_speakers(project.output()).id();
    let records: Vec<_> = results
        .own_records(project)?
        .filter(|record| (record.drill, &*record.output) == (drill, output))
        .collect();
    let line = laws::fit(&records).filter(|line| line.slope.low > 0.0)?;
    // Rounded, so that a preset shows what it holds.
    [line.slope, line.offset].map(|part| ((part.value * 1e4).round() / 1e4) as f32).try_into().ok()
}

#[test]
fn the_reports_draw_the_lines_that_the_engine_plays() {
    let lines = [laws::BALANCE, laws::HEIGHT].map(|line| line.map(|part| part as f32));
    assert_eq!(lines, [Law::BALANCE, Law::HEIGHT].map(<[f32; 2]>::from));
}
