//! Opens the editor as a CLAP host does.

use super::Hosted;
use super::parent::{self, Parent};
use clack_extensions::gui::*;
use clack_host::prelude::*;
use std::path::Path;

struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Frame;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Frame) {
        builder.register::<HostGui>();
    }
}

/// The address of the parent window.
struct Frame(usize);

impl SharedHandler<'_> for Frame {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostGuiImpl for Frame {
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        parent::resize(self.0 as _, [size.width as i32, size.height as i32]);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn resize_hints_changed(&self) {}
    fn closed(&self, _: bool) {}
}

struct Clap {
    instance: PluginInstance<Host>,
    gui: PluginGui,
}

pub fn load(path: &Path, parent: &Parent) -> Box<dyn Hosted> {
    // SAFETY: the library is this project's own, and follows CLAP.
    let entry = unsafe { PluginEntry::load(path) }.unwrap();
    let id = entry.get_plugin_factory().unwrap().plugin_descriptors().next().unwrap().id().unwrap();
    let host = HostInfo::new("Test host", "Widthpot", "", "1").unwrap();
    let instance = PluginInstance::new(|_| Frame(parent.0 as usize), |_| (), &entry, id, &host).unwrap();
    Box::new(Clap { gui: instance.plugin_shared_handle().get_extension().unwrap(), instance })
}

impl Hosted for Clap {
    fn open(&mut self, parent: &Parent, scale: Option<f64>) {
        let (gui, plugin) = (self.gui, self.instance.plugin_handle());
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::WIN32, is_floating: false }).unwrap();
        if let Some(scale) = scale {
            gui.set_scale(&plugin, scale).unwrap();
        }
        let size = gui.get_size(&plugin).unwrap();
        parent::resize(parent.0, [size.width as i32, size.height as i32]);
        // SAFETY: the parent outlives the editor.
        unsafe { gui.set_parent(&plugin, Window::from_win32_hwnd(parent.0)) }.unwrap();
        gui.show(&plugin).unwrap();
    }

    fn set_scale(&mut self, scale: f64) {
        self.gui.set_scale(&self.instance.plugin_handle(), scale).unwrap();
    }

    fn size(&mut self) -> [i32; 2] {
        let size = self.gui.get_size(&self.instance.plugin_handle()).unwrap();
        [size.width as i32, size.height as i32]
    }

    fn close(&mut self) {
        self.gui.hide(&self.instance.plugin_handle()).unwrap();
        self.gui.destroy(&self.instance.plugin_handle());
    }
}
