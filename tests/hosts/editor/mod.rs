//! The editor inside a host's window on Windows, at the display's scale. It needs a screen of 1080 by 700 points. Clicks
//! find their controls only if it has the right scale. Wine needs `DpiScalingVer` set in its registry.

mod clap;
mod parent;
mod picture;
mod vst3;

use parent::Parent;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::{PostMessageW, WM_CLOSE};

/// Sizes and places are in points.
const SIZE: [f64; 2] = [1080.0, 700.0];
const TRAIN_TAB: [f64; 2] = [268.0, 30.0];
const START: [f64; 2] = [920.0, 645.0];
const POT_VALUE: [f64; 2] = [700.0, 634.0];
const PROGRESS_TAB: [f64; 2] = [344.0, 30.0];
const CHANGE_FOLDER: [f64; 2] = [985.0, 649.0];

/// One instance in a library of its own, which is unloaded with it.
trait Hosted {
    /// Some hosts say what scale they want, and some do not.
    fn open(&mut self, parent: &Parent, scale: Option<f64>);
    fn set_scale(&mut self, scale: f64);
    fn size(&mut self) -> [i32; 2];
    fn close(&mut self);
}

type Load = fn(&Path, &Parent) -> Box<dyn Hosted>;

/// `work` leaves the editor open. Whatever it has started must then survive the unloading.
fn in_both_formats(work: impl Fn(&mut dyn Hosted, &Parent)) {
    static SCREEN: Mutex<()> = Mutex::new(());
    let _screen = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    let formats: [(&str, Load); 2] =
        [("Widthpot.clap", clap::load), ("Widthpot.vst3/Contents/x86_64-win/Widthpot.vst3", vst3::load)];
    for (bundle, load) in formats {
        println!("{bundle}");
        // A copy, since other tests keep the bundle itself loaded.
        let folder = tempfile::tempdir().unwrap();
        let library = folder.path().join("Widthpot.dll");
        std::fs::copy(crate::host::bundle().with_file_name(bundle), &library).unwrap();
        let parent = Parent::new();
        let mut plugin = load(&library, &parent);
        work(&mut *plugin, &parent);
        plugin.close();
        assert!(parent.editor().is_null());
        drop(plugin);
        assert_eq!(parent::library_windows(), [""; 0], "windows have outlived the library");
        // A hook, timer or thread that was left behind would now run code that is gone.
        parent.run(1.0);
    }
}

fn open(plugin: &mut dyn Hosted, parent: &Parent) {
    plugin.open(parent, None);
    parent.settle();
}

fn assert_fits(plugin: &mut dyn Hosted, parent: &Parent, scale: f64) {
    let size = SIZE.map(|points| (points * scale).round() as i32);
    parent.settle();
    assert_eq!([parent::size(parent.0), parent::size(parent.editor()), plugin.size()], [size; 3]);
}

#[test]
fn fills_the_hosts_window_each_time_it_opens() {
    in_both_formats(|plugin, parent| {
        let scale = parent.scale();
        plugin.open(parent, None);
        assert_eq!(parent::size(parent.0), parent::size(parent.editor()), "the first size was wrong");
        assert_fits(plugin, parent, scale);
        for told in [Some(scale), None] {
            plugin.close();
            plugin.open(parent, told);
            assert_fits(plugin, parent, scale);
        }
    });
}

#[test]
fn fills_the_hosts_window_when_the_host_sets_another_scale() {
    in_both_formats(|plugin, parent| {
        // The host's scale or the display's may win, as the process's DPI awareness decides.
        let assert_fits_either = |plugin: &mut dyn Hosted, told: f64| {
            let is_heeded = plugin.size()[0] == (SIZE[0] * told) as i32;
            assert_fits(plugin, parent, if is_heeded { told } else { parent.scale() });
        };
        plugin.open(parent, Some(1.25));
        assert_fits_either(plugin, 1.25);
        for told in [parent.scale(), 1.0] {
            plugin.set_scale(told);
            assert_fits_either(plugin, told);
        }
    });
}

#[test]
fn shows_its_picture_and_changes_it() {
    const BACKGROUND: [u8; 3] = [0x13, 0x14, 0x19];
    const PURPLE: [u8; 3] = [0xA7, 0x78, 0xFF];
    in_both_formats(|plugin, parent| {
        open(plugin, parent);
        let mix = picture::take(parent, "mix");
        parent.click(TRAIN_TAB);
        let train = picture::take(parent, "train");
        let share = |count: usize| count as f64 / mix.len() as f64;
        for pixels in [&mix, &train] {
            assert_eq!(pixels[0], BACKGROUND);
            assert!(share(pixels.iter().filter(|&&pixel| pixel == PURPLE).count()) > 0.002);
        }
        assert!(share(mix.iter().zip(&train).filter(|(a, b)| a != b).count()) > 0.05);
    });
}

#[test]
fn takes_only_the_keys_that_it_can_use() {
    in_both_formats(|plugin, parent| {
        open(plugin, parent);
        for key in [VK_SPACE, VK_RETURN, VK_R, VK_A, VK_F5] {
            assert!(parent.gets(key), "Mix took key {key}");
        }
        assert!(!parent.gets(VK_LEFT), "the pot has the focus");
        assert!(parent.gets_with(VK_CONTROL, VK_LEFT));

        parent.click(POT_VALUE);
        for key in [VK_SPACE, VK_R, VK_ESCAPE] {
            assert!(!parent.gets(key), "the host got key {key} from a text field");
        }
        assert!(parent.gets(VK_SPACE), "Escape has ended the typing");

        parent.click(TRAIN_TAB);
        assert!(parent.gets(VK_A), "no quiz has begun");
        // The same button leads through the four steps of the introduction.
        (0..5).for_each(|_| parent.click(START));
        assert!(!parent.gets(VK_A), "the quiz plays the answer with it");
        assert!(parent.gets_with(VK_CONTROL, VK_A));
        assert!(parent.gets(VK_SPACE) && parent.gets(VK_S));
    });
}

#[test]
fn draws_four_frames_a_second_when_idle() {
    in_both_formats(|plugin, parent| {
        open(plugin, parent);
        // It draws more while it loads, and a busy machine draws less.
        let mut counts = Vec::new();
        while !counts.last().is_some_and(|count| (7..=9).contains(count)) {
            assert!(counts.len() < 20, "frames in two seconds: {counts:?}");
            counts.push(parent.run(2.0).frames);
        }
        println!("frames in two seconds: {counts:?}");
    });
}

#[test]
fn its_file_dialog_belongs_to_the_hosts_window_and_does_not_block_it() {
    in_both_formats(|plugin, parent| {
        open(plugin, parent);
        parent.click(PROGRESS_TAB);
        parent.click(CHANGE_FOLDER);
        parent.run_until("a dialog that the host's window owns", |_| parent.dialog().is_some());
        parent.settle();
        parent.run_until("the dialog to close", |_| {
            // Each time, as a dialog that is still filling may not heed it. SAFETY, for both: Windows checks the handle.
            parent.dialog().inspect(|&dialog| _ = unsafe { PostMessageW(dialog, WM_CLOSE, 0, 0) });
            parent.dialog().is_none() && unsafe { IsWindowEnabled(parent.0) } != 0
        });
    });
}
