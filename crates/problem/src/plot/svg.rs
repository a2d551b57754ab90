//! The few SVG elements that a plot is made of. All text is escaped here.

const FONT_SIZE: f64 = 13.0;
/// About the width of a letter or digit.
const LETTER_WIDTH: f64 = 0.54 * FONT_SIZE;

pub(super) type Point = [f64; 2];

/// A colour, and the class by which a page may change it.
#[derive(Clone, Copy)]
pub(super) struct Ink {
    class: &'static str,
    colour: &'static str,
}

impl Ink {
    pub(super) const TEXT: Self = Self { class: "ink", colour: "#1b2024" };
    pub(super) const MUTED: Self = Self { class: "muted", colour: "#565f66" };
    pub(super) const GRID: Self = Self { class: "grid", colour: "#e7e9e6" };
    pub(super) const UNSAFE: Self = Self { class: "unsafe", colour: "#bf1f2f" };
    pub(super) const WITNESS: Self = Self { class: "witness", colour: "#1b2024" };

    /// From Okabe and Ito's set for colour-blind readers, less the one that is near the unsafe red.
    pub(super) fn of_mode(mode: usize) -> Self {
        const MODES: [Ink; 6] = [
            Ink { class: "mode-0", colour: "#0072b2" },
            Ink { class: "mode-1", colour: "#e69f00" },
            Ink { class: "mode-2", colour: "#009e73" },
            Ink { class: "mode-3", colour: "#cc79a7" },
            Ink { class: "mode-4", colour: "#56b4e9" },
            Ink { class: "mode-5", colour: "#9c9200" },
        ];
        MODES[mode % MODES.len()]
    }
}

/// How a path is painted.
#[derive(Clone, Copy)]
pub(super) enum Paint {
    Fill {
        opacity: f64,
    },
    Stroke {
        width: f64,
        opacity: f64,
    },
    /// Red stripes, which tell the unsafe set from a tube without colour.
    Stripes,
}

#[derive(Default)]
pub(super) struct Path(String);

impl Path {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn move_to(&mut self, [x, y]: Point) {
        self.0 += &format!("M{} {}", short(x), short(y));
    }

    pub(super) fn line_to(&mut self, [x, y]: Point) {
        self.0 += &format!("L{} {}", short(x), short(y));
    }

    pub(super) fn line(&mut self, from: Point, to: Point) {
        self.move_to(from);
        self.line_to(to);
    }

    /// All rectangles turn the same way, so those that overlap are filled once.
    pub(super) fn rectangle(&mut self, [left, top]: Point, [right, bottom]: Point) {
        self.move_to([left, top]);
        self.0 += &format!("H{}V{}H{}z", short(right), short(bottom), short(left));
    }

    pub(super) fn circle(&mut self, [x, y]: Point, radius: f64) {
        self.move_to([x - radius, y]);
        for across in [2.0 * radius, -2.0 * radius] {
            self.0 += &format!("a{radius} {radius} 0 0 0 {across} 0");
        }
    }
}

pub(super) struct Svg(String);

impl Svg {
    pub(super) fn new(width: u32, height: u32, description: &str) -> Self {
        let Ink { class, colour } = Ink::UNSAFE;
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\" \
             font-family=\"system-ui, sans-serif\" font-size=\"{FONT_SIZE}\" stroke-linejoin=\"round\">\n\
             <defs><pattern id=\"stripes\" width=\"8\" height=\"8\" patternUnits=\"userSpaceOnUse\" \
             patternTransform=\"rotate(45)\" class=\"{class}\" color=\"{colour}\">\
             <path d=\"M0 0H8V8H0z\" fill=\"currentColor\" fill-opacity=\".16\"/>\
             <path d=\"M0 0H1.5V8H0z\" fill=\"currentColor\" fill-opacity=\".5\"/></pattern></defs>\n",
            escaped(description)
        ))
    }

    pub(super) fn background(&mut self) {
        self.0 += "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
    }

    pub(super) fn path(&mut self, path: &Path, Ink { class, colour }: Ink, paint: Paint) {
        if path.is_empty() {
            return;
        }
        let paint = match paint {
            Paint::Fill { opacity } => format!("fill=\"currentColor\" fill-opacity=\"{opacity}\""),
            Paint::Stroke { width, opacity } => format!(
                "fill=\"none\" stroke=\"currentColor\" stroke-width=\"{width}\" stroke-opacity=\"{opacity}\""
            ),
            Paint::Stripes => "fill=\"url(#stripes)\"".to_owned(),
        };
        self.0 +=
            &format!("<path class=\"{class}\" color=\"{colour}\" {paint} d=\"{}\"/>\n", path.0);
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub(super) fn text(
        &mut self,
        [x, y]: Point,
        anchor: &str,
        Ink { class, colour }: Ink,
        text: &str,
    ) {
        self.0 += &format!(
            "<text class=\"{class}\" color=\"{colour}\" fill=\"currentColor\" x=\"{}\" y=\"{}\" \
             text-anchor=\"{anchor}\">{}</text>\n",
            short(x),
            short(y),
            escaped(text)
        );
    }

    /// Shows only what `draw` puts within a rectangle.
    pub(super) fn clipped(
        &mut self,
        [x, y]: Point,
        [right, bottom]: Point,
        draw: impl FnOnce(&mut Self),
    ) {
        let width = right - x;
        let height = bottom - y;
        self.0 += &format!(
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">\n"
        );
        draw(self);
        self.0 += "</svg>\n";
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    LETTER_WIDTH * text.chars().count() as f64
}

/// Lines that are each about `width` long at most.
pub(super) fn wrapped(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| text_width(line) + text_width(word) < width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

fn short(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(letter),
        }
    }
    escaped
}
