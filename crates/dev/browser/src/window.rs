//! Navigation, tabs and the viewport.

use fantoccini::wd::WindowHandle;

use crate::Browser;

/// One of a browser's tabs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tab(WindowHandle);

impl Browser {
    /// Loads a path relative to the site, such as `""` or `"?scenario=head-on"`, or a whole URL.
    #[track_caller]
    pub fn goto(&self, path: &str) {
        let site = url::Url::parse(&self.server.url()).expect("the server has a valid address");
        let url = site.join(path.trim_start_matches('/')).expect("the path is not valid in a URL");
        self.must(&format!("load {url}"), self.client().goto(url.as_str()));
    }

    /// Loads the current page again.
    #[track_caller]
    pub fn reload(&self) {
        self.must("reload", self.client().refresh());
    }

    /// The current page's address.
    #[track_caller]
    pub fn url(&self) -> String {
        self.must("read the address", self.client().current_url()).into()
    }

    /// The current tab.
    #[track_caller]
    pub fn tab(&self) -> Tab {
        Tab(self.must("name the tab", self.client().window()))
    }

    /// Opens a blank tab and switches to it.
    #[track_caller]
    pub fn new_tab(&self) -> Tab {
        let tab = Tab(self.must("open a tab", self.client().new_window(true)).handle);
        self.switch_to(&tab);
        tab
    }

    /// Brings `tab` to the front, and sends later commands to it.
    #[track_caller]
    pub fn switch_to(&self, tab: &Tab) {
        self.must("switch tabs", self.client().switch_to_window(tab.0.clone()));
    }

    /// Resizes the window so that the page gets exactly this many CSS pixels.
    ///
    /// Browsers keep their windows at least about 500 pixels wide.
    #[track_caller]
    pub fn set_viewport(&self, width: u32, height: u32) {
        // The window's frame has no fixed size, so grow the window by what the page lacks.
        self.wait_for(&format!("a viewport of {width} × {height}"), || {
            let sizes = self.eval("[innerWidth, innerHeight, outerWidth, outerHeight]");
            let [page_width, page_height, window_width, window_height]: [u32; 4] =
                serde_json::from_value(sizes).expect("sizes are whole numbers");
            let fits = (page_width, page_height) == (width, height);
            if !fits {
                let resize = self.client().set_window_size(
                    width + window_width.saturating_sub(page_width),
                    height + window_height.saturating_sub(page_height),
                );
                self.must("resize the window", resize);
            }
            fits
        });
    }
}
