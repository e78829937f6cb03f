//! The energy in each direction, as a fan round the listener.

use super::plan::Geometry;
use crate::editor::theme::{MUTED, PURPLE};
use crate::engine::analysis::directions::MAX_ANGLE;
use egui::{Color32, Mesh, Stroke, Ui};

/// From the listener to the strongest direction.
const RANGE_DB: f32 = 30.0;

/// Shares of the energy at each whole degree from the far left.
pub struct Fan {
    pub input: Option<Vec<f32>>,
    pub output: Option<Vec<f32>>,
    /// The direction that the output's degrees are counted from.
    pub output_centre: f32,
    /// From 0, unseen, to 1.
    pub presence: f32,
}

impl Fan {
    /// It goes `reach` of the way to the loudspeakers.
    pub fn show(&self, ui: &Ui, geometry: Geometry, reach: f32) {
        let peak = self.input.iter().chain(&self.output).flatten().copied().fold(1e-6, f32::max);
        let outline = |shares: &[f32], centre: f32| {
            let angles = (0..).map(|place| centre + place as f32 - MAX_ANGLE as f32);
            let point = |(angle, share): (f32, &f32)| {
                let length = (1.0 + 10.0 * (share / peak).log10() / RANGE_DB).max(0.02);
                geometry.at(angle, reach * length)
            };
            angles.zip(shares).map(point).collect::<Vec<_>>()
        };
        let layers =
            [(&self.output, self.output_centre, PURPLE, 0.55, 1.8), (&self.input, 0.0, MUTED, 0.16, 1.3)];
        for (shares, centre, colour, fill, thickness) in layers {
            let Some(points) = shares.as_ref().map(|shares| outline(shares, centre)) else { continue };
            let colour = colour.gamma_multiply(self.presence);
            ui.painter().add(sector(
                geometry,
                &points,
                [0.3 * fill, fill].map(|fill| colour.gamma_multiply(fill)),
            ));
            ui.painter().line(points, Stroke::new(thickness, colour));
        }
    }
}

/// Fills from the listener out to `rim`, from the first colour to the second.
pub fn sector(geometry: Geometry, rim: &[egui::Pos2], colours: [Color32; 2]) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.colored_vertex(geometry.centre, colours[0]);
    for (index, &point) in (1..).zip(rim) {
        mesh.colored_vertex(point, colours[1]);
        if index > 1 {
            mesh.add_triangle(0, index - 1, index);
        }
    }
    mesh
}
