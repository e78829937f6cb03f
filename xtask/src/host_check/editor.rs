//! What a user does in Widthpot's editor. The places are those of its default size.

use super::desktop::Desktop;
use super::window::Window;
use anyhow::Result;

const WIDTH_NUMBER: [u32; 2] = [696, 614];
const TRAIN_TAB: [u32; 2] = [268, 31];
/// Start, Submit and Next in turn.
const MAIN_BUTTON: [u32; 2] = [900, 623];
const GROWTH: [u32; 2] = [60, 30];
const PURPLE: [u8; 3] = [0xa7, 0x78, 0xff];

pub struct Editor<'a> {
    window: Window<'a>,
    /// The host's window around it.
    frame: Window<'a>,
    name: &'a str,
}

impl<'a> Editor<'a> {
    pub fn find(desktop: &'a Desktop, name: &'a str) -> Result<Self> {
        let frame = desktop.window(name)?;
        let id = desktop.wait("the editor", || desktop.act("search --onlyvisible --name ^Widthpot$").ok())?;
        let window = Window { desktop, id: id.trim().into() };
        let is_drawn = || window.picture().ok()?.chunks(3).any(|pixel| pixel == PURPLE).then_some(());
        desktop.wait("the editor to draw", is_drawn)?;
        // In Ardour it opens small, and then grows.
        desktop.act("sleep 2")?;
        frame.place(frame.size()?)?;
        Ok(Self { window, frame, name })
    }

    pub fn size(&self) -> Result<[u32; 2]> {
        self.window.size()
    }

    pub fn close(self) -> Result<()> {
        self.frame.close()?;
        self.frame.desktop.wait_until_gone(self.name)
    }

    /// Acts, and waits until that shows.
    fn act(&self, commands: &str) -> Result<()> {
        let (desktop, before) = (self.window.desktop, self.window.picture()?);
        desktop.act(commands)?;
        let has_changed = || self.window.picture().ok().filter(|now| *now != before);
        desktop.wait(&format!("the editor to show `{commands}`"), has_changed)?;
        desktop.act("sleep 1").map(drop)
    }

    fn click(&self, place: [u32; 2]) -> Result<()> {
        self.frame.activate()?;
        self.window.point(place)?;
        self.act("click 1")
    }

    pub fn type_width(&self, width: u32) -> Result<()> {
        self.click(WIDTH_NUMBER)?;
        self.act(&format!("type {width}"))?;
        self.act("key Return")
    }

    /// Leaves the next question playing.
    pub fn answer_questions(&self, count: usize, logged: impl Fn() -> usize) -> Result<()> {
        self.click(TRAIN_TAB)?;
        self.click(MAIN_BUTTON)?;
        // The introduction comes first, and a question takes no answer until its music has loaded.
        let submit = |answer| {
            let press = || self.window.desktop.act("key Return sleep 2").ok();
            (logged() >= answer).then_some(()).or_else(|| press().filter(|_| logged() >= answer).map(drop))
        };
        (1..=count)
            .try_for_each(|answer| self.window.desktop.wait("an answer in the log", || submit(answer)))?;
        self.act("key Return")
    }

    fn wait_for_size(&self, window: &Window, size: [u32; 2]) -> Result<()> {
        let has_it = || window.size().ok().filter(|&now| now == size);
        window.desktop.wait(&format!("a window to be {size:?}"), has_it).map(drop)
    }

    pub fn resize_by_frame(&self) -> Result<()> {
        let size = grown(self.size()?);
        self.frame.place(grown(self.frame.size()?))?;
        self.wait_for_size(&self.window, size)
    }

    /// To less than it opened at.
    pub fn shrink_by_frame(&self) -> Result<()> {
        let shrunk = |[width, height]: [u32; 2]| [width - 3 * GROWTH[0], height - 3 * GROWTH[1]];
        let size = shrunk(self.size()?);
        self.frame.place(shrunk(self.frame.size()?))?;
        self.wait_for_size(&self.window, size)
    }

    pub fn resize_by_corner(&self) -> Result<()> {
        let (size, frame_size, [right, down]) = (self.size()?, self.frame.size()?, GROWTH);
        self.frame.activate()?;
        self.window.point(size.map(|edge| edge - 7))?;
        self.window.desktop.act(&format!("sleep 2 mousedown 1 sleep 2 mousemove_relative {right} {down}"))?;
        self.wait_for_size(&self.window, grown(size))?;
        self.window.desktop.act("mouseup 1 sleep 2")?;
        self.wait_for_size(&self.frame, grown(frame_size))
    }
}

fn grown([width, height]: [u32; 2]) -> [u32; 2] {
    [width + GROWTH[0], height + GROWTH[1]]
}
