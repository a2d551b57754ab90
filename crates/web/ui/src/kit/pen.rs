//! Drawing on a canvas, in CSS pixels and in the stylesheet's colours.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Size, Vec2};
use reachbox_live::Tone;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::platform::browser::window;

/// How many `--agent-N` colours the stylesheet has.
pub(crate) const AGENT_COLOURS: usize = 8;

/// The stylesheet's colours, as they are now.
pub(crate) struct Theme {
    pub(crate) paper: String,
    pub(crate) ink: String,
    pub(crate) muted: String,
    pub(crate) grid: String,
    pub(crate) accent: String,
    pub(crate) safe: String,
    pub(crate) uncertain: String,
    pub(crate) violated: String,
    pub(crate) agents: [String; AGENT_COLOURS],
    /// In pixels.
    pub(crate) type_size: f64,
}

impl Theme {
    fn of(canvas: &HtmlCanvasElement) -> Option<Self> {
        let style = window().get_computed_style(canvas).ok()??;
        let colour = |name: &str| style.get_property_value(name).unwrap_or_default();
        Some(Self {
            paper: colour("--paper"),
            ink: colour("--ink"),
            muted: colour("--muted"),
            grid: colour("--grid"),
            accent: colour("--accent"),
            safe: colour("--safe"),
            uncertain: colour("--uncertain"),
            violated: colour("--violated"),
            agents: std::array::from_fn(|index| colour(&format!("--agent-{index}"))),
            type_size: colour("--canvas-type").trim().parse().unwrap_or(13.0),
        })
    }

    pub(crate) fn tone(&self, tone: Tone) -> &str {
        match tone {
            Tone::Plain => &self.muted,
            Tone::Safe => &self.safe,
            Tone::Uncertain => &self.uncertain,
            Tone::Violated => &self.violated,
        }
    }
}

/// Trace a shape, then [`fill`](Self::fill) or [`stroke`](Self::stroke) it.
pub(crate) struct Pen {
    pub(crate) canvas: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    pub(crate) theme: Theme,
    pub(crate) size: Size,
}

impl Pen {
    /// A pen on a cleared canvas, whose pixels are made to match the screen's.
    pub(crate) fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        let size = Size::new(canvas.client_width().into(), canvas.client_height().into());
        let density = window().device_pixel_ratio();
        let [width, height] = [size.width, size.height].map(|side| (side * density).round() as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context = opaque_context(canvas)?;
        context.set_transform(density, 0.0, 0.0, density, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        context.set_text_baseline("middle");
        let theme = Theme::of(canvas)?;
        context.set_font(&format!("600 {}px system-ui, sans-serif", theme.type_size));
        let pen = Self { canvas: canvas.clone(), context, theme, size };
        pen.rect(size.to_rect()).fill(&pen.theme.paper, 1.0);
        (!size.is_zero_area()).then_some(pen)
    }

    /// A canvas with what has been drawn so far: `spare`, if there is one.
    pub(crate) fn copy(&self, spare: Option<HtmlCanvasElement>) -> Option<HtmlCanvasElement> {
        let copy = spare.or_else(|| {
            Some(window().document()?.create_element("canvas").ok()?.unchecked_into())
        })?;
        copy.set_width(self.canvas.width());
        copy.set_height(self.canvas.height());
        opaque_context(&copy)?.draw_image_with_html_canvas_element(&self.canvas, 0.0, 0.0).ok()?;
        Some(copy)
    }

    /// Covers the canvas with a [`copy`](Self::copy) of it, pixel for pixel.
    pub(crate) fn paste(&self, copy: &HtmlCanvasElement) {
        self.context.save();
        // These fail only for a canvas with no area, which has no pen.
        self.context
            .reset_transform()
            .and_then(|()| self.context.draw_image_with_html_canvas_element(copy, 0.0, 0.0))
            .ok();
        self.context.restore();
    }

    /// Traces any number of lines, each through its points.
    pub(crate) fn lines<L: IntoIterator<Item = Point>>(
        &self,
        lines: impl IntoIterator<Item = L>,
    ) -> &Self {
        self.context.begin_path();
        for line in lines {
            for (index, Point { x, y }) in line.into_iter().enumerate() {
                if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
            }
        }
        self
    }

    pub(crate) fn line(&self, points: impl IntoIterator<Item = Point>) -> &Self {
        self.lines([points])
    }

    pub(crate) fn polygon(&self, corners: impl IntoIterator<Item = Point>) -> &Self {
        self.line(corners).context.close_path();
        self
    }

    pub(crate) fn rects(&self, rects: impl IntoIterator<Item = Rect>) -> &Self {
        self.context.begin_path();
        rects.into_iter().for_each(|r| self.context.rect(r.x0, r.y0, r.width(), r.height()));
        self
    }

    pub(crate) fn rect(&self, rect: Rect) -> &Self {
        self.rects([rect])
    }

    pub(crate) fn circles(&self, centres: impl IntoIterator<Item = Point>, radius: f64) -> &Self {
        self.context.begin_path();
        for Point { x, y } in centres {
            self.context.move_to(x + radius, y);
            // Only a negative radius fails.
            self.context.arc(x, y, radius, 0.0, TAU).ok();
        }
        self
    }

    pub(crate) fn circle(&self, centre: Point, radius: f64) -> &Self {
        self.circles([centre], radius)
    }

    pub(crate) fn fill(&self, colour: &str, opacity: f64) -> &Self {
        self.context.set_global_alpha(opacity);
        self.context.set_fill_style_str(colour);
        self.context.fill();
        self
    }

    /// Fills a rectangle, much faster than by tracing it.
    pub(crate) fn block(&self, rect: Rect, colour: &str, opacity: f64) {
        self.context.set_global_alpha(opacity);
        self.context.set_fill_style_str(colour);
        self.context.fill_rect(rect.x0, rect.y0, rect.width(), rect.height());
    }

    pub(crate) fn stroke(&self, colour: &str, opacity: f64, width: f64) -> &Self {
        self.context.set_global_alpha(opacity);
        self.context.set_stroke_style_str(colour);
        self.context.set_line_width(width);
        self.context.stroke();
        self
    }

    pub(crate) fn dash(&self, colour: &str, opacity: f64, width: f64) -> &Self {
        let pattern = js_sys::Array::of2(&(3.0 + 2.0 * width).into(), &(2.0 + width).into());
        self.context.set_line_dash(&pattern).ok();
        self.stroke(colour, opacity, width);
        self.context.set_line_dash(&js_sys::Array::new()).ok();
        self
    }

    /// Keeps what `draw` draws inside a rectangle.
    pub(crate) fn within(&self, rect: Rect, draw: impl FnOnce()) {
        self.context.save();
        self.rect(rect).context.clip();
        draw();
        self.context.restore();
    }

    /// Writes on a halo of paper. `align` is `left`, `center` or `right`.
    pub(crate) fn text(&self, text: &str, at: Point, align: &str, colour: &str) {
        self.context.set_global_alpha(1.0);
        self.context.set_text_align(align);
        self.context.set_stroke_style_str(&self.theme.paper);
        self.context.set_line_width(3.0);
        self.context.stroke_text(text, at.x, at.y).ok();
        self.context.set_fill_style_str(colour);
        self.context.fill_text(text, at.x, at.y).ok();
    }

    pub(crate) fn width_of(&self, text: &str) -> f64 {
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    /// A verdict's sign, which differs in shape as well as colour: a ticked disc, a diamond with a
    /// question mark, or a triangle with an exclamation mark.
    pub(crate) fn badge(&self, tone: Tone, at: Point) {
        let around =
            |points: &'static [(f64, f64)]| points.iter().map(move |&p| at + Vec2::from(p));
        let colour = self.theme.tone(tone);
        let paper = &self.theme.paper;
        let sign = match tone {
            Tone::Plain => return,
            Tone::Safe => {
                self.circle(at, 7.5).fill(colour, 1.0);
                self.line(around(&[(-3.5, 0.3), (-1.0, 3.0), (3.7, -2.8)])).stroke(paper, 1.0, 2.0);
                return;
            }
            Tone::Uncertain => {
                self.polygon(around(&[(0.0, -11.0), (11.0, 0.0), (0.0, 11.0), (-11.0, 0.0)]));
                "?"
            }
            Tone::Violated => {
                self.polygon(around(&[(0.0, -13.0), (12.0, 8.0), (-12.0, 8.0)]));
                "!"
            }
        };
        self.fill(colour, 1.0);
        self.context.set_text_align("center");
        self.context.set_fill_style_str(paper);
        self.context.fill_text(sign, at.x, at.y + 1.0).ok();
    }
}

/// The browser need not blend an opaque canvas with what is behind it.
fn opaque_context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    let options = js_sys::Object::new();
    js_sys::Reflect::set(&options, &"alpha".into(), &false.into()).ok()?;
    Some(canvas.get_context_with_context_options("2d", &options).ok()??.unchecked_into())
}

/// The least of 1, 2, 5, 10, 20 and so on, in either direction, that is `least` or more.
pub(crate) fn round_step(least: f64) -> f64 {
    let exponent = least.log10().floor() as i32;
    // Dividing by a whole power of ten gives the float that prints as 0.1 or 0.05.
    let scaled = |digit: f64| digit * 10f64.powi(exponent.max(0)) / 10f64.powi((-exponent).max(0));
    [1.0, 2.0, 5.0].map(scaled).into_iter().find(|&step| step >= least).unwrap_or(scaled(10.0))
}
