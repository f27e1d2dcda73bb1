//! Figures for papers. Each is drawn once, as SVG; a PNG is that drawing at 300 dpi.

pub mod limit;
pub mod rates;
pub mod tree;

use crate::files::Destination;
use crate::terminal::{note, printable};
use anyhow::{Context, Result, bail};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use resvg::{tiny_skia, usvg};
use skrifa::{FontRef, MetadataProvider};
use std::collections::BTreeSet;
use std::path::Path;

/// Coordinates are whole numbers, so the unit is a tenth of a point.
const PT: i32 = 10;

/// Seven inches: the two columns of a journal's page.
const PAGE_WIDTH: i32 = 504 * PT;

const FONT_FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A place on the canvas.
type Place = (i32, i32);

/// A finished drawing.
pub struct Figure {
    svg: String,
}

impl Figure {
    fn draw((width, height): Place, paint: impl FnOnce(&Canvas) -> Result<()>) -> Result<Self> {
        let mut svg = String::new();
        {
            let size = (width.cast_unsigned(), height.cast_unsigned());
            let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            canvas.fill(&WHITE)?;
            paint(&canvas)?;
            canvas.present()?;
        }
        let in_units = format!(r#"width="{width}" height="{height}""#);
        let in_points = format!(r#"width="{}pt" height="{}pt""#, width / PT, height / PT);
        Ok(Self { svg: svg.replacen(&in_units, &in_points, 1) })
    }

    /// The characters that a PNG would show as boxes.
    fn missing_glyphs(&self) -> Result<String> {
        let glyphs = FontRef::new(dejavu::sans::regular())?.charmap();
        let is_missing = |&c: &char| !c.is_ascii() && glyphs.map(c).is_none();
        Ok(self.svg.chars().filter(is_missing).collect::<BTreeSet<_>>().into_iter().collect())
    }

    fn to_png(&self) -> Result<Vec<u8>> {
        let options = usvg::Options::default();
        let resolvers = usvg::Resolvers { font: &BuiltInFont, ..usvg::Resolvers::default() };
        let drawing = usvg::Tree::from_str(&self.svg, &options, &resolvers)?;
        let zoom = 300.0 / options.dpi;
        let size = drawing.size().to_int_size().scale_by(zoom);
        let mut pixels = size
            .and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()))
            .context("the figure is too large for a PNG; use .svg")?;
        pixels.fill(tiny_skia::Color::WHITE);
        resvg::render(&drawing, tiny_skia::Transform::from_scale(zoom, zoom), &mut pixels.as_mut());
        Ok(pixels.encode_png()?)
    }
}

/// The one font of every PNG, so that the system needs none.
struct BuiltInFont;

impl usvg::FontResolver for BuiltInFont {
    fn select_font(&self, _: &usvg::Font) -> Option<usvg::FontKey> {
        Some(usvg::FontKey(0))
    }

    fn select_fallback(
        &self,
        _: char,
        _: &usvg::Font,
        _: &[usvg::FontKey],
    ) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, _: usvg::FontKey) -> Option<usvg::FontData> {
        Some(usvg::FontData::new(dejavu::sans::regular(), 0))
    }
}

/// A file that a figure can be saved to.
pub struct FigureFile {
    destination: Destination,
    is_png: bool,
}

impl FigureFile {
    /// Checks the names before any long work is done.
    pub fn all(paths: &[impl AsRef<Path>], inputs: &[&Path]) -> Result<Vec<Self>> {
        let check = |path: &Path| {
            let is_png = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
                Some("png") => true,
                Some("svg") => false,
                _ => bail!("{}: a figure's name must end in .svg or .png", path.display()),
            };
            let destination = Destination::new(path, inputs)?;
            destination.check_writable()?;
            Ok(Self { destination, is_png })
        };
        paths.iter().map(|path| check(path.as_ref())).collect()
    }

    pub fn save(&self, figure: &Figure) -> Result<()> {
        if self.is_png {
            let missing = figure.missing_glyphs()?;
            if !missing.is_empty() {
                note(format_args!(
                    "warning: {}: the font lacks {missing}, so boxes stand there; an .svg keeps the text",
                    self.destination.name()
                ));
            }
            self.destination.replace(&figure.to_png().with_context(|| self.destination.name())?)
        } else {
            self.destination.replace(figure.svg.as_bytes())
        }
    }
}

/// Type of this size, in units.
fn font(size: i32) -> TextStyle<'static> {
    // plotters divides sizes by 1.24.
    (FONT_FAMILY, f64::from(size) * 1.24).into_font().color(&BLACK)
}

/// A little more than most text takes.
fn text_width(text: &str, size: i32) -> i32 {
    let tenths = |c: char| match c {
        ' ' | ',' | '.' | '(' | ')' | '-' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 4,
        'm' | 'w' | 'M' | 'W' => 10,
        _ if c.is_ascii() && !c.is_ascii_uppercase() => 7,
        _ => 8,
    };
    text.chars().map(tenths).sum::<i32>() * size / 10
}

/// Writes one line, centred on `place` vertically, in smaller type if it is wider than `room`.
fn write(
    canvas: &Canvas,
    text: &str,
    size: i32,
    place: Place,
    align: HPos,
    room: i32,
) -> Result<()> {
    let size = size.min(size * room / text_width(text, size).max(1)).max(1);
    let style = font(size).pos(Pos::new(align, VPos::Center));
    Ok(canvas.draw(&Text::new(printable(text), place, style))?)
}

/// Draws the title, if there is one, in the top `TITLE_HEIGHT` of the canvas.
fn write_title(canvas: &Canvas, title: &str) -> Result<()> {
    let width = canvas.dim_in_pixel().0.cast_signed();
    write(canvas, title, 11 * PT, (width / 2, TITLE_HEIGHT / 2), HPos::Center, width - 10 * PT)
}

const TITLE_HEIGHT: i32 = 22 * PT;

/// Entries that flow in centred rows, each a symbol and a label.
struct Legend<'a> {
    rows: Vec<Vec<&'a str>>,
    width: i32,
}

impl<'a> Legend<'a> {
    const TEXT: i32 = 8 * PT;
    const SYMBOL: i32 = 26 * PT;
    const ROW: i32 = 13 * PT;

    fn new(labels: impl Iterator<Item = &'a str>, width: i32) -> Self {
        let mut rows: Vec<Vec<&str>> = Vec::new();
        for label in labels {
            match rows.last_mut() {
                Some(row) if Self::span(row) + Self::span(&[label]) <= width => row.push(label),
                _ => rows.push(vec![label]),
            }
        }
        Self { rows, width }
    }

    fn span(labels: &[&str]) -> i32 {
        labels.iter().map(|label| Self::SYMBOL + text_width(label, Self::TEXT) + 6 * PT).sum()
    }

    fn height(&self) -> i32 {
        self.rows.iter().map(|_| Self::ROW).sum::<i32>() + 4 * PT
    }

    /// Draws the labels from `top` down, and returns the centre of each one's symbol.
    fn draw(&self, canvas: &Canvas, top: i32) -> Result<Vec<Place>> {
        let mut symbols = Vec::new();
        for (index, row) in (0..).zip(&self.rows) {
            let y = top + index * Self::ROW + Self::ROW / 2;
            let mut x = (self.width - Self::span(row)).max(0) / 2;
            for label in row {
                symbols.push((x + Self::SYMBOL / 2, y));
                let start = x + Self::SYMBOL;
                write(canvas, label, Self::TEXT, (start, y), HPos::Left, self.width - start)?;
                x += Self::span(&[label]);
            }
        }
        Ok(symbols)
    }
}

/// The outline of a marker. Shapes differ as well as colours, for print in grey.
#[derive(Clone, Copy)]
enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
}

impl Shape {
    fn draw(
        self,
        canvas: &Canvas,
        (x, y): Place,
        radius: i32,
        fill: RGBAColor,
        edge: ShapeStyle,
    ) -> Result<()> {
        // In tenths of the radius, for equal areas.
        let corners: &[Place] = match self {
            Self::Circle => {
                canvas.draw(&Circle::new((x, y), radius, fill.filled()))?;
                return Ok(canvas.draw(&Circle::new((x, y), radius, edge))?);
            }
            Self::Square => &[(-9, -9), (9, -9), (9, 9), (-9, 9)],
            Self::Triangle => &[(0, -13), (12, 8), (-12, 8)],
            Self::Diamond => &[(0, -13), (12, 0), (0, 13), (-12, 0)],
            Self::Wedge => &[(0, 13), (12, -8), (-12, -8)],
        };
        let corners = corners.iter().map(|(dx, dy)| (x + dx * radius / 10, y + dy * radius / 10));
        canvas.draw(&Polygon::new(corners.clone().collect::<Vec<_>>(), fill))?;
        // Going past the start closes the last corner.
        let outline: Vec<_> = corners.clone().chain(corners.take(2)).collect();
        Ok(canvas.draw(&PathElement::new(outline, edge))?)
    }
}
