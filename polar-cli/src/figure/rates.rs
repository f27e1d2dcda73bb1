//! Frame and bit error rates, side by side.

use super::limit::Limit;
use super::{
    Canvas, Figure, Legend, PAGE_WIDTH, PT, Place, Shape, TITLE_HEIGHT, font, write_title,
};
use crate::terminal::note;
use anyhow::{Result, bail, ensure};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use polar_sim::{Channel, Estimate, Point, Setup};
use std::ops::Range;

const PANEL_HEIGHT: i32 = 215 * PT;

/// Sets an axis's name with its subscripts, for which plotters has no markup and Unicode no b.
fn with_subscripts(svg: String, axis: Channel) -> String {
    let energy = match axis {
        Channel::EbN0 => 'b',
        Channel::EsN0 => 's',
        _ => return svg,
    };
    let lower = |low, rest| {
        format!(
            r#"<tspan dy="0.2em" font-size="75%">{low}</tspan><tspan dy="-0.15em">{rest}</tspan>"#
        )
    };
    svg.replace(axis.parameter_name(), &format!("E{}{}", lower(energy, "/N"), lower('0', " (dB)")))
}

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLORS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(230, 159, 0),
];
const SHAPES: [Shape; 5] =
    [Shape::Circle, Shape::Triangle, Shape::Square, Shape::Diamond, Shape::Wedge];

type Measure = fn(&Point) -> Estimate;

/// The points of one setup, by rising parameter.
pub struct Curve {
    pub label: String,
    points: Vec<Point>,
}

impl Curve {
    /// Sorts points into curves, in order of appearance. Each is labelled with `name` and with
    /// what sets it apart from the others.
    pub fn all(points: &[Point], name: &str) -> Vec<Self> {
        let mut curves: Vec<Self> = Vec::new();
        for point in points {
            match curves.iter_mut().find(|curve| *curve.setup() == point.setup) {
                Some(curve) => curve.points.push(point.clone()),
                None => curves.push(Self { label: name.into(), points: vec![point.clone()] }),
            }
        }
        let traits: Vec<_> = curves.iter().map(|curve| curve.setup().traits()).collect();
        for (curve, own) in curves.iter_mut().zip(&traits) {
            curve.points.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
            let differs = |&(index, text): &(usize, &String)| {
                let is_other = |other: &String| !other.is_empty() && other != text;
                !text.is_empty() && traits.iter().any(|other| is_other(&other[index]))
            };
            for (_, text) in own.iter().enumerate().filter(differs) {
                curve.label = format!("{}, {text}", curve.label);
            }
        }
        curves
    }

    fn setup(&self) -> &Setup {
        &self.points[0].setup
    }

    /// A logarithmic axis has no place for a point without errors.
    fn rates(&self, axis: Channel, measure: Measure) -> impl Iterator<Item = (f64, Estimate)> {
        let rates = self
            .points
            .iter()
            .filter_map(move |point| Some((point.on_axis(axis)?, measure(point))));
        rates.filter(|(_, estimate)| estimate.rate > 0.0)
    }
}

/// Without an `axis`, it is the parameter that the first curve swept.
pub fn draw(
    curves: &[Curve],
    axis: Option<Channel>,
    with_limit: bool,
    title: Option<&str>,
) -> Result<Figure> {
    let Some(first) = curves.first() else { bail!("there are no points to plot") };
    let axis = axis.unwrap_or(first.setup().medium.channel);
    for curve in curves {
        let (one, other) = (axis.family(), curve.setup().medium.channel.family());
        ensure!(one == other, "{one} and {other} results have no common axis; plot them apart");
    }
    for curve in curves {
        if curve.points.iter().all(|point| point.tally.frame_errors == 0) {
            note(format_args!(
                "warning: the plot has no points for {}, as no error was counted; \
                 simulate more frames, or a worse channel",
                curve.label
            ));
        }
    }
    let limits = if with_limit { Limit::all(curves.iter().map(Curve::setup))? } else { Vec::new() };
    let limit_labels: Vec<_> = limits.iter().map(|limit| limit.label()).collect();
    let labels = curves.iter().map(|curve| &curve.label).chain(&limit_labels);
    let legend = Legend::new(labels.map(String::as_str), PAGE_WIDTH);
    let top = if title.is_some() { TITLE_HEIGHT } else { 0 };
    let figure = Figure::draw((PAGE_WIDTH, top + PANEL_HEIGHT + legend.height()), |canvas| {
        title.map_or(Ok(()), |title| write_title(canvas, title))?;
        let panels = canvas.margin(top, legend.height(), 0, 0).split_evenly((1, 2));
        draw_panel(canvas, &panels[0], (curves, &limits, axis), "Frame error rate", |point| {
            point.tally.fer()
        })?;
        draw_panel(canvas, &panels[1], (curves, &[], axis), "Bit error rate", |point| {
            point.tally.ber(point.setup.message_len)
        })?;
        for (index, (x, y)) in legend.draw(canvas, top + PANEL_HEIGHT)?.into_iter().enumerate() {
            let sample = vec![(x - 10 * PT, y), (x + 10 * PT, y)];
            if let Some(limit) = index.checked_sub(curves.len()) {
                draw_limit(canvas, limit, sample)?;
            } else {
                draw_line(canvas, index, sample)?;
                draw_marker(canvas, index, (x, y))?;
            }
        }
        Ok(())
    })?;
    Ok(Figure { svg: with_subscripts(figure.svg, axis) })
}

fn draw_panel(
    canvas: &Canvas,
    panel: &Canvas,
    (curves, limits, axis): (&[Curve], &[Limit], Channel),
    name: &str,
    measure: Measure,
) -> Result<()> {
    let rates = curves.iter().flat_map(|curve| curve.rates(axis, measure));
    let (least, most) = extent(rates.map(|(_, estimate)| estimate.rate)).unwrap_or((0.01, 1.0));
    let (bottom, top) = ((least * 0.9).log10().floor() as i32, most.log10().ceil() as i32);
    let decades: Vec<_> = (bottom..=top).map(|exponent| 10_f64.powi(exponent)).collect();
    let y_range = decades[0]..decades[decades.len() - 1];
    let steps = decades.windows(2).flat_map(|pair| (2..10).map(|step| pair[0] * f64::from(step)));
    let y_axis =
        y_range.clone().log_scale().with_key_points(decades.clone()).with_light_points(steps);
    let x_range = x_range(curves, axis);
    let mut chart = ChartBuilder::on(panel)
        .margin(7 * PT)
        .margin_bottom(2 * PT)
        .x_label_area_size(30 * PT)
        .y_label_area_size(42 * PT)
        .build_cartesian_2d(x_range.clone(), y_axis)?;
    chart
        .configure_mesh()
        .x_desc(axis.parameter_name())
        .y_desc(name)
        .x_labels(9)
        .x_max_light_lines(0)
        .x_label_formatter(&|&x| decimal(x))
        .y_label_formatter(&|&y| power_of_ten(y))
        .label_style(font(8 * PT))
        .axis_desc_style(font(9 * PT))
        .set_all_tick_mark_size(3 * PT)
        .axis_style(BLACK.stroke_width(6))
        .bold_line_style(RGBColor(200, 200, 200).stroke_width(4))
        .light_line_style(RGBColor(232, 232, 232).stroke_width(3))
        .draw()?;
    let (left, right) = (x_range.start, x_range.end);
    let frame = [(left, y_range.end), (right, y_range.end), (right, y_range.start)];
    chart.plotting_area().draw(&PathElement::new(frame, BLACK.stroke_width(6)))?;

    let place = |x, y: f64| chart.backend_coord(&(x, y.clamp(y_range.start, y_range.end)));
    for (index, limit) in limits.iter().enumerate() {
        let visible = limit.line(axis, x_range.clone()).filter(|(_, y)| y_range.contains(y));
        draw_limit(canvas, index, visible.map(|(x, y)| place(x, y)).collect())?;
    }
    for (index, curve) in curves.iter().enumerate() {
        let line: Vec<_> = curve.rates(axis, measure).map(|(x, y)| place(x, y.rate)).collect();
        draw_line(canvas, index, line)?;
        for (x, Estimate { low, rate, high, .. }) in curve.rates(axis, measure) {
            let ((column, low), (_, high)) = (place(x, low), place(x, high));
            let cap = |y| [(column - 15, y), (column + 15, y), (column, y)];
            let bar: Vec<_> = cap(low).into_iter().chain(cap(high).into_iter().rev()).collect();
            canvas.draw(&PathElement::new(bar, color(index).stroke_width(4)))?;
            draw_marker(canvas, index, place(x, rate))?;
        }
    }
    Ok(())
}

fn color(index: usize) -> RGBColor {
    COLORS[index % COLORS.len()]
}

/// Every other curve is dashed, so that one stays visible under the next.
fn draw_line(canvas: &Canvas, index: usize, line: Vec<Place>) -> Result<()> {
    let style = color(index).stroke_width(10);
    if index.is_multiple_of(2) {
        canvas.draw(&PathElement::new(line, style))?;
    } else {
        canvas.draw(&DashedPathElement::new(line, 4 * PT, 3 * PT, style))?;
    }
    Ok(())
}

/// Grey and without markers, since nothing was measured. Their dashes tell several apart.
fn draw_limit(canvas: &Canvas, index: usize, line: Vec<Place>) -> Result<()> {
    let (dash, style) = ([7, 1, 3][index % 3] * PT, RGBColor(90, 90, 90).stroke_width(10));
    Ok(canvas.draw(&DashedPathElement::new(line, dash, 2 * PT, style))?)
}

fn draw_marker(canvas: &Canvas, index: usize, place: Place) -> Result<()> {
    let edge = color(index).stroke_width(7);
    SHAPES[index % SHAPES.len()].draw(canvas, place, 26, TRANSPARENT, edge)
}

fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

fn x_range(curves: &[Curve], axis: Channel) -> Range<f64> {
    let parameters =
        curves.iter().flat_map(|curve| &curve.points).filter_map(|point| point.on_axis(axis));
    let (least, most) = extent(parameters).unwrap_or_default();
    let margin = if most - least > 1e-9 { most - least } else { most.abs().max(0.1) } * 0.04;
    least - margin..most + margin
}

fn decimal(value: f64) -> String {
    ((value * 1e12).round() / 1e12 + 0.0).to_string().replace('-', "−")
}

fn power_of_ten(value: f64) -> String {
    let digits = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| digits[digit as usize]);
    let exponent = (value.log10().round() as i32).to_string();
    format!("10{}", exponent.chars().map(raise).collect::<String>())
}
