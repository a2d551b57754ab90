//! Navigation, tabs and the viewport.

use serde_json::json;

use crate::Browser;
use crate::session::text_of;

/// One of a browser's tabs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tab(String);

impl Browser {
    /// Loads a path relative to the site, such as `""` or `"?scenario=head-on"`, or a whole URL.
    #[track_caller]
    pub fn goto(&self, path: &str) {
        let url = if path.starts_with("http://") || path.starts_with("about:") {
            path.to_owned()
        } else {
            self.server.url() + path.trim_start_matches('/')
        };
        self.must(&format!("load {url}"), self.session.post("url", json!({ "url": url })));
    }

    /// Loads the current page again.
    #[track_caller]
    pub fn reload(&self) {
        self.must("reload", self.session.post("refresh", json!({})));
    }

    /// The current page's address.
    #[track_caller]
    pub fn url(&self) -> String {
        text_of(&self.must("read the address", self.session.get("url")))
    }

    /// The current tab.
    #[track_caller]
    pub fn tab(&self) -> Tab {
        Tab(text_of(&self.must("name the tab", self.session.get("window"))))
    }

    /// Opens a blank tab and switches to it.
    #[track_caller]
    pub fn new_tab(&self) -> Tab {
        let opened = self.session.post("window/new", json!({ "type": "tab" }));
        let tab = Tab(text_of(&self.must("open a tab", opened)["handle"]));
        self.switch_to(&tab);
        tab
    }

    /// Brings `tab` to the front, and sends later commands to it.
    #[track_caller]
    pub fn switch_to(&self, tab: &Tab) {
        self.must("switch tabs", self.session.post("window", json!({ "handle": tab.0 })));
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
                let size = json!({
                    "width": width + window_width.saturating_sub(page_width),
                    "height": height + window_height.saturating_sub(page_height),
                });
                self.must("resize the window", self.session.post("window/rect", size));
            }
            fits
        });
    }
}
