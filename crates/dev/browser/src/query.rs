//! Reading the page. Each query is one script, so no render can come in the middle of it.

use kurbo::{Point, Rect};
use serde_json::{Value, json};

use crate::Browser;

/// An element's text. SVG elements have no `innerText`.
const TEXT: &str = "(element.innerText ?? element.textContent).trim()";

impl Browser {
    /// The value of a JavaScript expression, which may use `await`. `undefined` becomes null.
    ///
    /// In Firefox it sees the properties of `window`, but not a script's `let` and `const`.
    #[track_caller]
    pub fn eval(&self, expression: &str) -> Value {
        self.call(&format!("async () => ({expression}\n)"), &[])
    }

    /// The awaited result of calling a JavaScript function, given as its source, with `args`.
    #[track_caller]
    pub fn call(&self, function: &str, args: &[Value]) -> Value {
        let script = format!("return ({function}\n)(...arguments);");
        let result = self.session.post("execute/sync", json!({ "script": script, "args": args }));
        self.must(&format!("run `{function}`"), result)
    }

    /// How many elements match now.
    #[track_caller]
    pub fn count(&self, css: &str) -> usize {
        self.of_each(css, "null").len()
    }

    /// The text of each element that matches now.
    #[track_caller]
    pub fn texts(&self, css: &str) -> Vec<String> {
        self.of_each(css, TEXT).iter().filter_map(string).collect()
    }

    /// The text of the first match.
    #[track_caller]
    pub fn text(&self, css: &str) -> String {
        string(&self.of_first(css, TEXT)).expect("every element has text")
    }

    /// An attribute of the first match.
    #[track_caller]
    pub fn attribute(&self, css: &str, name: &str) -> Option<String> {
        string(&self.of_first(css, &format!("element.getAttribute({})", Value::from(name))))
    }

    /// What the first matching field holds.
    #[track_caller]
    pub fn value(&self, css: &str) -> String {
        match string(&self.of_first(css, "element.value")) {
            Some(value) => value,
            None => panic!("`{css}` is not a field"),
        }
    }

    /// The bounds of the first match, in CSS pixels from the viewport's top left.
    #[track_caller]
    pub fn rect(&self, css: &str) -> Rect {
        let bounds = self.of_first(css, "element.getBoundingClientRect().toJSON()");
        let side = |name| bounds[name].as_f64().expect("a DOMRect has four sides");
        Rect::new(side("left"), side("top"), side("right"), side("bottom"))
    }

    /// The centre of [`rect`](Self::rect).
    #[track_caller]
    pub fn centre(&self, css: &str) -> Point {
        self.rect(css).center()
    }

    /// Evaluates an expression in `element` for each match.
    #[track_caller]
    fn of_each(&self, css: &str, expression: &str) -> Vec<Value> {
        let css = Value::from(css);
        let script = format!("[...document.querySelectorAll({css})].map(element => {expression})");
        serde_json::from_value(self.eval(&script)).expect("`map` gives an array")
    }

    /// Waits for a match, and evaluates an expression in `element` for it.
    #[track_caller]
    fn of_first(&self, css: &str, expression: &str) -> Value {
        self.wait_for_some(&format!("`{css}`"), || self.of_each(css, expression).into_iter().next())
    }
}

fn string(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}
