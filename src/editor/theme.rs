//! Colours, type and spacing.

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke,
    TextStyle, vec2,
};
use epaint::text::{FallbackRequest, FontProvider};

pub const BACKGROUND: Color32 = Color32::from_rgb(0x13, 0x14, 0x19);
pub const PANEL: Color32 = Color32::from_rgb(0x1C, 0x1E, 0x26);
pub const RAISED: Color32 = Color32::from_rgb(0x2D, 0x30, 0x3D);
pub const SOLID: Color32 = Color32::from_rgb(0x45, 0x48, 0x5A);
pub const MUTED: Color32 = Color32::from_rgb(0x96, 0x9A, 0xAB);
pub const TEXT: Color32 = Color32::from_rgb(0xE8, 0xE9, 0xEE);
pub const PURPLE: Color32 = Color32::from_rgb(0xA7, 0x78, 0xFF);
pub const ORANGE: Color32 = Color32::from_rgb(0xFF, 0x9E, 0x3D);
pub const WARNING: Color32 = Color32::from_rgb(0xFF, 0x7B, 0x7B);
/// The low, mid and high bands. None can be taken for purple or orange.
pub const BAND_COLOURS: [Color32; 3] = [
    Color32::from_rgb(0x4D, 0x9D, 0xF5),
    Color32::from_rgb(0x3C, 0xCB, 0xB4),
    Color32::from_rgb(0xF0, 0x78, 0xB4),
];

/// Between panels, and inside them.
pub const GAP: f32 = 14.0;
pub const PADDING: f32 = 20.0;
pub const ROUNDING: f32 = 8.0;
/// The height of ordinary controls, and of the few that a quiz is played with.
pub const ROW: f32 = 32.0;
pub const LARGE_ROW: f32 = 50.0;
/// The height of a button in a line of small text.
pub const SMALL_ROW: f32 = 22.0;

pub const SMALL: f32 = 12.5;
pub const BODY: f32 = 14.0;
pub const TITLE: f32 = 17.0;

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

/// egui has two built-in families, and nothing here is monospaced.
pub fn bold(size: f32) -> FontId {
    FontId::monospace(size)
}

pub fn apply(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let faces: [(_, _, &[u8]); 2] = [
        (FontFamily::Proportional, "regular", include_bytes!("../../assets/Inter-Regular.otf")),
        (FontFamily::Monospace, "bold", include_bytes!("../../assets/Inter-SemiBold.otf")),
    ];
    for (family, name, bytes) in faces {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts.families.insert(family, vec![name.into()]);
    }
    context.set_fonts(fonts);
    // Listing the system's fonts is slow, so it waits for a letter that Inter lacks.
    let system = std::sync::LazyLock::new(egui_system_font_provider::SystemFontProvider::new);
    context.add_font_provider(std::sync::Arc::new(move |request: &FallbackRequest| system.font_for(request)));
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        style.text_styles.insert(TextStyle::Body, regular(BODY));
        style.text_styles.insert(TextStyle::Button, regular(BODY));
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(8.0, 8.0);
        style.spacing.menu_margin = Margin::same(6);
        style.spacing.tooltip_width = 300.0;
        style.spacing.scroll = egui::style::ScrollStyle {
            bar_width: 5.0,
            bar_inner_margin: 8.0,
            ..egui::style::ScrollStyle::solid()
        };
        let visuals = &mut style.visuals;
        visuals.override_text_color = Some(TEXT);
        visuals.weak_text_color = Some(MUTED);
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (BACKGROUND, PANEL, BACKGROUND);
        visuals.window_stroke = Stroke::new(1.0, SOLID);
        visuals.menu_corner_radius = CornerRadius::from(ROUNDING);
        visuals.popup_shadow =
            Shadow { offset: [0, 6], blur: 18, spread: 0, color: Color32::from_black_alpha(120) };
        visuals.selection =
            egui::style::Selection { bg_fill: PURPLE.gamma_multiply(0.4), stroke: Stroke::new(1.0, TEXT) };
        visuals.text_cursor.stroke.color = PURPLE;
        visuals.widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
        for widget in
            [&mut visuals.widgets.inactive, &mut visuals.widgets.hovered, &mut visuals.widgets.active]
        {
            (widget.bg_fill, widget.bg_stroke) = (SOLID, Stroke::new(1.0, RAISED));
            (widget.corner_radius, widget.expansion) = (CornerRadius::from(ROUNDING), 0.0);
        }
    });
}

/// The window's smallest size.
pub const SMALLEST: egui::Vec2 = vec2(880.0, 600.0);
pub const WINDOW_TITLE: &str = "Widthpot";

#[test]
fn names_in_other_scripts_and_emoji_are_drawn_by_the_systems_fonts() {
    let context = Context::default();
    apply(&context);
    context
        .run_ui(Default::default(), |ui| {
            let picture = |text: &str, font: &FontId| {
                ui.painter().layout_no_wrap(text.into(), font.clone(), TEXT).rows[0].glyphs[0].uv_rect
            };
            for font in [regular(BODY), bold(BODY)] {
                let missing = picture("\u{10FFFD}", &font);
                for letter in ["幅", "ひ", "한", "🎧"] {
                    let drawn = picture(letter, &font);
                    assert!(drawn != missing && drawn.size.x > 5.0, "{letter}");
                }
            }
        })
        .textures_delta
        .clear();
}
