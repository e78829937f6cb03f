//! Finds a face, and keeps to it from picture to picture.

use crate::face::FaceModels;
use crate::picture::Region;
use crate::smoothing::PoseSmoother;
use crate::{Face, HeadPose, Picture};
use anyhow::Result;

/// For so many seconds a lost face is sought only where it was, so that a second person does not take over.
const LOYALTY: f64 = 3.0;
/// Seconds between two searches of the whole picture, which cost about 30 runs of the detector.
const SEARCH_INTERVAL: f64 = 0.9;
/// The detector misses small faces, so a search goes on in ever smaller windows. These are their shares of the longer side.
const WINDOWS: [f32; 3] = [1.0, 0.48, 0.27];
/// The share by which two windows overlap at least.
const OVERLAP: f32 = 0.3;

/// Fitting is most of the work. It is done at most so often in a second: for a head that moves, and for one that is still.
const FIT_RATES: [f64; 2] = [22.0, 15.0];
/// A region stays where it is while the face moves by less than this share of it. Each new one shifts the landmarks a little.
const SLACK: f32 = 0.02;

/// Call [`Self::step`] with each picture in turn.
pub struct HeadTracker {
    models: FaceModels,
    field_of_view: f32,
    /// Where the face was last seen, and when.
    seen: Option<(Region, f64)>,
    next_search: f64,
    next_fit: f64,
    /// What the last step gave.
    found: Option<(HeadPose, Face)>,
    smoother: PoseSmoother,
}

impl HeadTracker {
    /// `field_of_view` is in degrees, across the picture.
    pub fn new(field_of_view: f32) -> Result<Self> {
        let smoother = PoseSmoother::default();
        Ok(Self {
            models: FaceModels::load()?,
            field_of_view,
            seen: None,
            next_search: 0.0,
            next_fit: 0.0,
            found: None,
            smoother,
        })
    }

    /// `time` is in seconds from 0. None while there is no face.
    pub fn step(&mut self, picture: &Picture, time: f64) -> Result<Option<(HeadPose, Face)>> {
        if self.found.is_some() && time < self.next_fit {
            return Ok(self.found.clone());
        }
        let interval = 1.0 / FIT_RATES[usize::from(self.smoother.is_still())];
        self.next_fit = self.next_fit.clamp(time - interval / 2.0, time) + interval;
        let face = match self.seen.filter(|(_, when)| time - when < LOYALTY) {
            Some((region, _)) => self.follow(picture, &region)?,
            None if time >= self.next_search => {
                (self.next_search, self.smoother) = (time + SEARCH_INTERVAL, PoseSmoother::default());
                self.search(picture)?
            }
            None => None,
        };
        self.found = face.map(|face| {
            let new = face.region();
            let is_near = |old: &Region| {
                let changes =
                    [old.distance(&new) / new.side, old.side / new.side - 1.0, (old.tilt - new.tilt) / 2.0];
                changes.iter().all(|change| change.abs() < SLACK)
            };
            self.seen = Some((self.seen.map(|seen| seen.0).filter(is_near).unwrap_or(new), time));
            (self.smoother.step(HeadPose::of(&face, picture, self.field_of_view), time), face)
        });
        Ok(self.found.clone())
    }

    fn follow(&self, picture: &Picture, last: &Region) -> Result<Option<Face>> {
        if let Some(face) = self.models.fit(picture, last)? {
            return Ok(Some(face));
        }
        let mut found = self.models.detect(picture, &Region { side: 2.2 * last.side, tilt: 0.0, ..*last })?;
        found
            .retain(|face| face.distance(last) < 0.8 * last.side && (face.side / last.side).ln().abs() < 0.5);
        found.sort_by(|a, b| a.distance(last).total_cmp(&b.distance(last)));
        self.first_face(picture, &found)
    }

    /// The largest face, as that is the nearest.
    fn search(&self, picture: &Picture) -> Result<Option<Face>> {
        let size = [picture.width, picture.height].map(|side| side as f32);
        for side in WINDOWS.map(|share| share * size[0].max(size[1])) {
            let [columns, rows] = size.map(|length| {
                let steps = ((length - side).max(0.0) / (side * (1.0 - OVERLAP))).ceil();
                let stride = (length - side) / steps.max(1.0);
                (0..=steps as u32).map(move |step| length / 2.0 + stride * (step as f32 - steps / 2.0))
            });
            let mut found = Vec::new();
            for centre in rows.flat_map(|y| columns.clone().map(move |x| [x, y])) {
                found.extend(self.models.detect(picture, &Region { centre, side, tilt: 0.0 })?);
            }
            found.sort_by(|a, b| b.side.total_cmp(&a.side));
            if let Some(face) = self.first_face(picture, &found)? {
                return Ok(Some(face));
            }
        }
        Ok(None)
    }

    /// The detector's region is rough, so each fit gives a better one for the next.
    fn first_face(&self, picture: &Picture, regions: &[Region]) -> Result<Option<Face>> {
        for region in regions.iter().take(4) {
            let mut face = self.models.fit(picture, region)?;
            for _ in 0..2 {
                face = face.map_or(Ok(None), |face| self.models.fit(picture, &face.region()))?;
            }
            if face.is_some() {
                return Ok(face);
            }
        }
        Ok(None)
    }
}

#[test]
fn noise_and_a_single_pixel_hold_no_face() {
    let mut rng = fastrand::Rng::with_seed(1);
    let greys = Vec::from_iter((0..320 * 240).map(|_| rng.u8(..)));
    for [width, height] in [[320, 240], [1, 1], [2, 300]] {
        let picture = Picture::new(width, height, crate::picture::Colours::Rgb, |column, row| {
            [greys[row * width + column]; 3]
        })
        .unwrap();
        assert!(HeadTracker::new(60.0).unwrap().step(&picture, 0.0).unwrap().is_none());
        assert!(!picture.thumbnail(160).1.is_empty());
    }
}
