//! Fills egui's triangles into memory, by OpenGL's rules: a pixel belongs to the triangle that holds its centre, textures
//! are read bilinearly, and colours are premultiplied and blend as they are stored.

use egui::epaint::{ImageDelta, Primitive, Vertex};
use egui::{ClippedPrimitive, ColorImage, ImageData, Pos2, Rect, TextureId, TexturesDelta};
use std::collections::HashMap;

/// Red, green, blue and alpha, from 0 to 255.
type Colour = [f32; 4];

#[derive(Default)]
pub struct Canvas {
    pub size: [usize; 2],
    /// Red, green, blue and an opaque alpha, in rows from the top.
    pub pixels: Vec<[u8; 4]>,
    textures: HashMap<TextureId, ColorImage>,
}

impl Canvas {
    /// `size` is in pixels, and `scale` in pixels per point.
    pub fn paint(
        &mut self,
        size: [usize; 2],
        scale: f32,
        meshes: &[ClippedPrimitive],
        changes: &TexturesDelta,
    ) {
        for (id, deltas) in &changes.set {
            deltas.iter().for_each(|delta| self.update(*id, delta));
        }
        self.size = size;
        self.pixels.clear();
        self.pixels.resize(size[0] * size[1], [0, 0, 0, 255]);
        let window = Rect::from_min_max(Pos2::ZERO, Pos2::new(size[0] as f32, size[1] as f32));
        for ClippedPrimitive { clip_rect, primitive } in meshes {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id) else { continue };
            let clip = Rect::from_min_max((clip_rect.min * scale).round(), (clip_rect.max * scale).round());
            for corners in mesh.triangles() {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                let corners = corners.map(|corner| Vertex { pos: corner.pos * scale, ..corner });
                fill(&mut self.pixels, size[0], clip.intersect(window), corners, texture);
            }
        }
        self.textures.retain(|id, _| !changes.free.contains(id));
    }

    fn update(&mut self, id: TextureId, delta: &ImageDelta) {
        let ImageData::Color(image) = &delta.image;
        match (delta.pos, self.textures.get_mut(&id)) {
            (Some([x, y]), Some(whole)) => {
                let rows = whole.pixels.chunks_mut(whole.size[0]).skip(y);
                for (row, new) in rows.zip(image.pixels.chunks(image.width().max(1))) {
                    row.iter_mut().skip(x).zip(new).for_each(|(old, new)| *old = *new);
                }
            }
            _ => drop(self.textures.insert(id, (**image).clone())),
        }
    }

    /// In the order of bytes that X11 and Windows take.
    #[cfg(not(target_os = "macos"))]
    pub fn blue_first(&self) -> Vec<[u8; 4]> {
        self.pixels.iter().map(|&[red, green, blue, alpha]| [blue, green, red, alpha]).collect()
    }
}

/// The first pixel whose centre is not before `edge`.
fn first_from(edge: f32) -> usize {
    (edge - 0.5).ceil() as usize
}

fn fill(pixels: &mut [[u8; 4]], width: usize, clip: Rect, mut corners: [Vertex; 3], texture: &ColorImage) {
    corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
    let [top, middle, bottom] = corners.map(|corner| corner.pos);
    let (to_middle, to_bottom) = (middle - top, bottom - top);
    let area = to_middle.x * to_bottom.y - to_middle.y * to_bottom.x;
    if !area.is_normal() {
        return;
    }
    let colours = corners.map(|corner| corner.color.to_array().map(f32::from));
    let texel =
        corners.iter().all(|corner| corner.uv == corners[0].uv).then(|| sample(texture, corners[0].uv));
    let flat = texel.filter(|_| colours == [colours[0]; 3]).map(|texel| tinted(texel, colours[0]));
    for y in first_from(top.y.max(clip.top()))..first_from(bottom.y.min(clip.bottom())) {
        let centre = y as f32 + 0.5;
        // Always from the upper end, so that two triangles find the same place on an edge that they share.
        let crossing = |from: Pos2, to: Pos2| from.x + (to.x - from.x) * (centre - from.y) / (to.y - from.y);
        let long = crossing(top, bottom);
        let short = if centre < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
        let (left, right) =
            (first_from(long.min(short).max(clip.left())), first_from(long.max(short).min(clip.right())));
        let Some(row) = pixels.get_mut(y * width + left..y * width + right) else { continue };
        match flat {
            Some(colour) if colour[3] == 255 => row.fill(colour),
            Some(colour) => row.iter_mut().for_each(|pixel| blend(pixel, colour)),
            None => {
                for (pixel, x) in row.iter_mut().zip(left..) {
                    let offset = Pos2::new(x as f32 + 0.5, centre) - top;
                    let of_middle = (offset.x * to_bottom.y - offset.y * to_bottom.x) / area;
                    let of_bottom = (to_middle.x * offset.y - to_middle.y * offset.x) / area;
                    let mix = |[a, b, c]: [f32; 3]| a + of_middle * (b - a) + of_bottom * (c - a);
                    let place =
                        || Pos2::new(mix(corners.map(|own| own.uv.x)), mix(corners.map(|own| own.uv.y)));
                    let colour = std::array::from_fn(|part| mix(colours.map(|own| own[part])));
                    blend(pixel, tinted(texel.unwrap_or_else(|| sample(texture, place())), colour));
                }
            }
        }
    }
}

fn sample(texture: &ColorImage, place: Pos2) -> Colour {
    let neighbours = |share: f32, count: usize| {
        let at = (share * count as f32 - 0.5).max(0.0);
        let before = at as usize;
        let after = at - before as f32;
        [(before, 1.0 - after), (before + 1, after)]
            .map(|(index, weight)| (index.min(count.saturating_sub(1)), weight))
    };
    let mut sum = [0.0; 4];
    for (y, of_row) in neighbours(place.y, texture.height()) {
        for (x, of_column) in neighbours(place.x, texture.width()) {
            let texel = texture.pixels.get(y * texture.width() + x).copied().unwrap_or_default().to_array();
            sum.iter_mut().zip(texel).for_each(|(sum, part)| *sum += of_row * of_column * f32::from(part));
        }
    }
    sum
}

fn tinted(texel: Colour, colour: Colour) -> [u8; 4] {
    std::array::from_fn(|part| (texel[part] * colour[part] / 255.0 + 0.5) as u8)
}

fn blend(pixel: &mut [u8; 4], colour: [u8; 4]) {
    let kept = u16::from(255 - colour[3]);
    for (old, new) in pixel.iter_mut().zip(colour) {
        *old = new.saturating_add(((u16::from(*old) * kept + 127) / 255) as u8);
    }
}

#[test]
fn triangles_that_share_edges_cover_each_pixel_once_and_keep_to_their_clip() {
    use egui::{Color32, Mesh, pos2};
    let (mut rng, mut canvas) = (fastrand::Rng::with_seed(1), Canvas::default());
    canvas.textures.insert(TextureId::default(), ColorImage::filled([1, 1], Color32::WHITE));
    for _ in 0..100 {
        // A fan that reaches beyond the window. Some of its edges run through the centres of pixels.
        let mut mesh = Mesh::default();
        let hub = pos2(rng.u8(0..80) as f32 / 4.0, rng.u8(0..80) as f32 / 4.0);
        for place in [hub, pos2(-5.0, -5.0), pos2(25.0, -5.0), pos2(25.0, 25.0), pos2(-5.0, 25.0)] {
            mesh.colored_vertex(place, Color32::from_white_alpha(100));
        }
        (1..=4).for_each(|corner| mesh.add_triangle(0, corner, corner % 4 + 1));
        let clip_rect = Rect::from_min_max(pos2(1.0, -9.0), pos2(99.0, 19.0));
        let meshes = [ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }];
        canvas.paint([40, 40], 2.0, &meshes, &TexturesDelta::default());
        for (index, pixel) in canvas.pixels.iter().enumerate() {
            let grey = if index % 40 >= 2 && index / 40 < 38 { 100 } else { 0 };
            assert_eq!(*pixel, [grey, grey, grey, 255], "pixel {index}, with the hub at {hub}");
        }
    }
}
