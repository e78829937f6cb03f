//! The Stage tab: where the sound sits, a vectorscope, and the Width Pot under both tabs.

use crate::editor::Scene;
use crate::editor::theme::{MUTED, PURPLE};
use crate::editor::widgets::control::Control;
use crate::editor::widgets::fan::Fan;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::editor::widgets::stage::{Caption, Stage};
use crate::editor::widgets::{legend, meters};
use crate::engine::{Setting, Source};
use egui::{Rect, Ui, vec2};

/// A lower picture has no free corner.
const MIN_HEIGHT_FOR_SCOPE: f32 = 260.0;

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (rect, session) = (ui.max_rect(), scene.session);
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let live = session.analysis.signal.live().filter(|live| live.presence() > 0.0);
    let (has_input, has_output) =
        (session.mix_source() != Source::Five, !session.project.params.is_bypassed());
    let fan = live.map(|live| Fan {
        input: has_input.then(|| live.input.directions.shares()),
        output: has_output.then(|| live.output.directions.shares()),
        presence: live.presence(),
    });
    let stage = Stage {
        heard: session.project.heard(),
        width: Some(curve.degrees(control.value)),
        reference: None,
        dimmed: false,
        caption: Caption::default(),
    };
    stage.show_mix(ui, session.is_natural(), fan, &mut control, |degrees| curve.place(degrees));

    legend::entry(ui, rect.left_bottom() - vec2(0.0, 16.0), "Output", PURPLE);
    if has_input {
        legend::entry(ui, rect.left_bottom() - vec2(0.0, 36.0), "Input", MUTED);
    }
    if rect.height() > MIN_HEIGHT_FOR_SCOPE {
        let side = (0.2 * rect.width()).min(0.33 * rect.height());
        let corner = rect.right_bottom() - vec2(0.0, 6.0);
        let (frames, presence) = match live {
            Some(live) if has_output => (&live.scope[..], live.presence()),
            _ => (&[][..], 0.0),
        };
        meters::scope(ui, Rect::from_min_max(corner - vec2(side, side), corner), frames, presence);
    }
}

/// The two rows from the front.
pub fn front(ui: &mut Ui, scene: &Scene) {
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let mut height = scene.params.control(Setting::Height, 0.1);
    let screen = Screen {
        width: curve.degrees(control.value),
        height: Some(height.value),
        reference: None,
        dimmed: false,
        rungs: &[],
        caption: None,
    };
    screen.show(ui, Some((&mut control, &|degrees| curve.place(degrees))), (&mut height, &|height| height));
}

/// The pot, which in a group shows the leader's width and takes no input.
fn width_control<'a>(scene: &'a Scene) -> Control<'a> {
    let mut control = scene.params.control(Setting::Width, 1.0);
    if let Some(width) = scene.session.project.followed_width() {
        control.value = scene.params.settings.curve().place(width);
    }
    if scene.session.project.is_led() {
        control.on_gesture = None;
    }
    control
}

/// The Width Pot under the picture.
pub fn pot(ui: &mut Ui, scene: &Scene) {
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let readout = Readout {
        text: format!("{:.1}°", curve.degrees(control.value)),
        read: &|text| Setting::Width.read(text).map(|degrees| curve.place(degrees)),
    };
    Pot {
        readout,
        ticks: crate::editor::views::width_ticks(|degrees| curve.place(degrees)),
        reference: None,
    }
    .show(ui, &mut control);
}
