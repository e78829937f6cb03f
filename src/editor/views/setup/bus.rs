//! The Outputs page for a layout: its loudspeakers, each with its channel and the test noise.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::theme::{self, RAISED, ROW, TEXT};
use crate::editor::views::bus;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::plan::{Geometry, UPPER_SHARE};
use crate::editor::widgets::{layout, live_region, text};
use crate::engine::Output;
use egui::{Align2, Rect, Ui, vec2};

const BUTTON_WIDTH: f32 = 72.0;

pub fn picture(ui: &mut Ui, scene: &Scene) {
    let (rect, heard) = (ui.available_rect_before_wrap(), scene.session.project.heard());
    let geometry = Geometry { centre: rect.center(), ..Geometry::among_speakers(rect) };
    let sounding = scene.session.playback.check.as_ref().map(|check| check.speaker);
    ui.painter().circle_stroke(geometry.centre, geometry.radius, (1.2, RAISED));
    geometry.listener(ui, geometry.centre, 0.0, heard.output.is_at_ears());
    let channels = heard.layout.places(heard.bus_order);
    let has_channels = heard.output == Output::Speakers && !heard.layout.is_ambisonic();
    for (index, place) in heard.layout.test_places().iter().enumerate() {
        let centre = match place.direction {
            Some(own) => geometry.at(own.azimuth, if own.elevation > 0.0 { UPPER_SHARE } else { 1.0 }),
            None => geometry.at(180.0, 1.0),
        };
        let label = if has_channels {
            format!("{}  {}", channels[index] + 1, place.short_name)
        } else {
            place.short_name.into()
        };
        let tip = format!("Play the test noise here: {}", place.name);
        let button = Button::new(&label, &tip).width(BUTTON_WIDTH).latch(sounding == Some(index));
        let area = Rect::from_center_size(centre, vec2(BUTTON_WIDTH, ROW));
        if layout::within(ui, place.name, area, Default::default(), |ui| button.clicked(ui)) {
            scene.send(if sounding == Some(index) {
                Command::StopCheck
            } else {
                Command::StartCheck(Some(index))
            });
        }
    }
    if let Some(place) = sounding.and_then(|index| heard.layout.test_places().get(index)) {
        ui.painter().text(rect.left_top(), Align2::LEFT_TOP, place.name, theme::bold(22.0), TEXT);
        live_region::announce(ui, ui.scope_id().with("sounding"), place.name);
    }
}

pub fn controls(ui: &mut Ui, scene: &Scene) {
    let heard = scene.session.project.heard();
    let (title, words) = match (heard.layout.is_ambisonic(), heard.output.is_at_ears()) {
        (true, _) => (
            "Directions",
            "Click a direction to hear it. If it comes from elsewhere, the decoder is not set to AmbiX.",
        ),
        (_, true) => ("Virtual loudspeakers", "Click one to hear it on your headphones."),
        _ => ("Loudspeakers", "Click one to hear it. Its number is its channel on the bus."),
    };
    text::title(ui, title);
    text::muted(ui, words);
    bus::layout_list(ui, scene);
    bus::order_list(ui, scene);
    text::small(ui, heard.layout.order_words(heard.bus_order));
}
