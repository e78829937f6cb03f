//! Opens the editor as a VST3 host does.
// SAFETY, for all below: the library is this project's own, and is called as VST3 lays down.

use super::Hosted;
use super::parent::{self, Parent};
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponent, IEditController, IEditControllerTrait, ViewType,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComRef, ComWrapper, Interface};
use std::path::Path;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::HWND;

struct Frame(HWND);

impl Class for Frame {
    type Interfaces = (IPlugFrame,);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        unsafe {
            parent::resize(self.0, [(*size).right, (*size).bottom]);
            ComRef::from_raw(view).unwrap().onSize(size)
        }
    }
}

/// The fields are dropped in this order, the library last.
struct Vst3 {
    view: Option<ComPtr<IPlugView>>,
    component: ComPtr<IComponent>,
    frame: ComWrapper<Frame>,
    _module: Module,
}

struct Module(libloading::Library);

impl Module {
    fn call<R>(&self, name: &str) -> R {
        unsafe { self.0.get::<extern "system" fn() -> R>(name.as_bytes()).unwrap()() }
    }
}

impl Drop for Module {
    fn drop(&mut self) {
        self.call::<bool>("ExitDll");
    }
}

pub fn load(path: &Path, parent: &Parent) -> Box<dyn Hosted> {
    unsafe {
        let module = Module(libloading::Library::new(path).unwrap());
        assert!(module.call::<bool>("InitDll"));
        let factory = ComPtr::<IPluginFactory>::from_raw(module.call("GetPluginFactory")).unwrap();
        let (mut class, mut object) = (std::mem::zeroed(), null_mut());
        assert_eq!(factory.getClassInfo(0, &mut class), kResultOk);
        factory.createInstance(class.cid.as_ptr(), IComponent::IID.as_ptr().cast(), &mut object);
        let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
        assert_eq!(component.initialize(null_mut()), kResultOk);
        Box::new(Vst3 { view: None, component, frame: ComWrapper::new(Frame(parent.0)), _module: module })
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe { self.component.terminate() };
    }
}

impl Hosted for Vst3 {
    fn open(&mut self, parent: &Parent, scale: Option<f64>) {
        unsafe {
            let controller = self.component.cast::<IEditController>().unwrap();
            let view = ComPtr::from_raw(controller.createView(ViewType::kEditor)).unwrap();
            view.setFrame(self.frame.as_com_ref::<IPlugFrame>().unwrap().as_ptr());
            self.view = Some(view.clone());
            parent::resize(parent.0, self.size());
            assert_eq!(view.attached(parent.0, kPlatformTypeHWND), kResultOk);
        }
        if let Some(scale) = scale {
            self.set_scale(scale);
        }
    }

    fn set_scale(&mut self, scale: f64) {
        let view = self.view.as_ref().unwrap().cast::<IPlugViewContentScaleSupport>().unwrap();
        assert_eq!(unsafe { view.setContentScaleFactor(scale as f32) }, kResultOk);
    }

    fn size(&mut self) -> [i32; 2] {
        let mut size = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        assert_eq!(unsafe { self.view.as_ref().unwrap().getSize(&mut size) }, kResultOk);
        [size.right, size.bottom]
    }

    fn close(&mut self) {
        let view = self.view.take().unwrap();
        unsafe {
            assert_eq!(view.removed(), kResultOk);
            view.setFrame(null_mut());
        }
    }
}
