//! Pictures of a result on one or two of its variables: SVG, PNG, and a page to explore.
//!
//! The still pictures are one `scene` of rectangles, lines, markers and labels, which each medium paints. The page carries the
//! boxes themselves, and draws them in the browser.
//!
//! ```
//! let model = boxwood::Model::parse("variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1; y = x; end")?;
//! let answer = boxwood::solve(&model, &boxwood::Options::default())?;
//! let mut svg = Vec::new();
//! boxwood::plot::Plot::of(&answer)?.write_svg(&mut svg)?;
//! assert!(String::from_utf8(svg)?.contains("unique (2)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axis;
mod curve;
mod diagram;
mod grid;
mod html;
mod layer;
#[cfg(feature = "png")]
mod png;
mod scene;
mod style;
mod svg;

use std::io::{self, Write};

#[cfg(feature = "cli")]
pub(crate) use html::PAGE_INTERVALS;
use scene::Scene;

use crate::io::format::region_fault;
use crate::{Answer, Error, Interval, Kind, Region, Sweep};

/// The boxes to draw, which it holds in memory.
#[derive(Clone, Debug)]
pub struct Plot {
    title: String,
    variables: Vec<String>,
    horizontal: usize,
    vertical: Option<usize>,
    /// For each kind, its boxes one after another.
    boxes: [Vec<Interval>; Kind::ALL.len()],
    /// For each `manifold` box, its free variable if it has just one.
    free: Vec<Option<usize>>,
    sweep: Option<Sweep>,
}

impl Plot {
    /// An empty picture on the first two of these variables.
    pub fn new(variables: &[String]) -> Result<Self, Error> {
        if variables.is_empty() {
            return Err(Error::invalid("a picture needs at least one variable"));
        }
        let vertical = (variables.len() > 1).then_some(1);
        let (boxes, free, sweep) = Default::default();
        Ok(Self { title: String::new(), variables: variables.to_vec(), horizontal: 0, vertical, boxes, free, sweep })
    }

    /// The picture of an answer.
    pub fn of(answer: &Answer) -> Result<Self, Error> {
        let mut plot = Self::new(&answer.variables)?;
        answer.boxes.iter().try_for_each(|region| plot.add(region))?;
        Ok(plot)
    }

    /// Sets the heading.
    pub fn set_title(&mut self, title: &str) {
        title.clone_into(&mut self.title);
    }

    /// Chooses the horizontal variable by name, and the vertical one if there is a second name.
    pub fn set_axes(&mut self, names: &[&str]) -> Result<(), Error> {
        let find = |name: &str| {
            let index = self.variables.iter().position(|variable| variable == name);
            let some = &self.variables[..self.variables.len().min(10)];
            index.ok_or_else(|| Error::invalid(format!("there is no variable {name:?}; the first are {some:?}")))
        };
        (self.horizontal, self.vertical) = match *names {
            [x] => (find(x)?, None),
            [x, y] if x != y => (find(x)?, Some(find(y)?)),
            _ => return Err(Error::invalid("a picture needs one variable, or two different ones")),
        };
        Ok(())
    }

    /// Adds a box.
    pub fn add(&mut self, region: &Region) -> Result<(), Error> {
        if let Some(fault) = region_fault(region, self.variables.len()) {
            return Err(Error::invalid(format!("the box {fault}")));
        }
        self.boxes[region.kind as usize].extend(&region.bounds);
        if region.kind == Kind::Manifold {
            self.free.push(region.free.first().copied().filter(|_| region.free.len() == 1));
        }
        Ok(())
    }

    /// Writes an SVG picture. Boxes too small to tell apart are drawn as one, so the file stays small.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(svg::render(&Scene::of(self), &self.title).as_bytes())
    }

    /// Writes a PNG picture.
    #[cfg(feature = "png")]
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        png::write(&Scene::of(self), out)
    }

    /// Writes one page that works offline, with pan, zoom, a choice of axes, bounds on hover and a table of roots.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        html::write(self, out)
    }

    /// Takes the heading and the axes of another picture of the same variables.
    #[cfg(feature = "cli")]
    pub(crate) fn framed_as(self, other: Self) -> Self {
        Self { title: other.title, horizontal: other.horizontal, vertical: other.vertical, ..self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn dimension(&self) -> usize {
        self.variables.len()
    }

    fn boxes(&self, kind: Kind) -> std::slice::ChunksExact<'_, Interval> {
        self.boxes[kind as usize].chunks_exact(self.variables.len())
    }
}

/// Text for SVG or HTML, in which it stays text.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => escaped.push_str(&format!("&#{};", u32::from(letter))),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}
