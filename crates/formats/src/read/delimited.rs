//! Rows with no brackets, one per line: CSV, TSV, and entries between blanks.

use winnow::ascii::{digit1, space1};
use winnow::token::one_of;

use super::cursor::{LINE_ENDS, starts_comment};
use super::entries::push_within;
use super::expression::Separator;
use super::headings::is_title;
use super::lists::Rows;
use super::preamble::{A_MATRIX, Preamble, has_word};
use super::table::Layout;
use super::{Read, Reader, Shape};
use crate::System::{Csv, Singular, Sms, Table, Tsv};

/// Singular starts a new line of a row only past this column.
const WRAPPED_WIDTH: usize = 48;
const PAGE_WIDTH: usize = 78;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// With its indentation, and without a comment.
    pub text: &'a str,
    follows_empty_line: bool,
}

/// The parts of a line between `delimiter`s that stand in no brackets or quotes.
pub(super) fn cells(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_quoted) = (0usize, false);
    line.split(move |c| {
        match c {
            '"' => is_quoted ^= true,
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == delimiter && depth == 0 && !is_quoted
    })
}

fn is_in_accounting_style(cell: &str) -> bool {
    let inner =
        cell.trim_matches([' ', '"']).strip_prefix('(').and_then(|cell| cell.strip_suffix(')'));
    inner.is_some_and(|inner| inner.parse::<u128>().is_ok())
}

impl<'a> Reader<'a, '_> {
    pub(super) fn bare_table(&mut self, preamble: &Preamble<'a>) -> Read<Shape> {
        let start = self.cursor;
        let refusal = || start.unexpected(A_MATRIX);
        let lines = self.lines()?;
        let delimiter = self.delimiter(&lines);
        let last = lines.last().ok_or_else(refusal)?.text.trim().trim_end_matches([',', ';']);
        let width =
            delimiter.map_or(last.split_whitespace().count(), |one| cells(last, one).count());
        let titles = lines.iter().take_while(|line| is_title(line.text, delimiter, width)).count();
        lines[..titles].iter().try_for_each(|title| self.note_rings(title.text).map(drop))?;
        let lines = &lines[titles..];
        let first = self.cursor.within(lines.first().ok_or_else(refusal)?.text);
        // A bracket that is never opened or closed is the sign of another form, damaged.
        let is_damaged = |line: &&Line<'_>| {
            line.text.contains(['{', '}', '=', '\\'])
                || line.text.trim_start().starts_with('[')
                || line.text.matches('[').count() != line.text.matches(']').count()
        };
        if let Some(line) = lines.iter().find(is_damaged) {
            return Err(self.cursor.within(line.text).unexpected(A_MATRIX));
        }
        let is_sms =
            first.sees((digit1, space1, digit1, space1, one_of(['M', 'I', 'R', 'P', 'Z'])))
                && first.rest.split_whitespace().map(str::len).skip(2).eq([1]);
        if self.systems.is(Sms) || is_sms && !self.systems.is_named {
            let texts: Vec<&str> = lines.iter().map(|line| line.text).collect();
            return self.sms(&texts);
        }
        if let [line] = lines
            && let Some(shape) = self.flint_line(line.text.trim())?
        {
            return Ok(shape);
        }
        if self.systems.is(Singular) {
            self.expect_singular(self.cursor.spanning(first.rest, lines[lines.len() - 1].text));
        }
        self.check_heading(lines, delimiter)?;
        self.check_label(preamble.statement, first.rest, delimiter, width)?;
        self.check_empty_lines(lines, width)?;
        let shape = match delimiter {
            Some(delimiter) => self.delimited_rows(lines, delimiter)?,
            None => self.spaced_rows(lines, preamble.header.is_some())?,
        };
        if delimiter == Some(';') && !self.systems.is(Csv) {
            let parts = lines
                .iter()
                .flat_map(|line| cells(line.text, ';'))
                .filter(|cell| !cell.trim().is_empty());
            self.refuse_hidden_rows(
                parts.map(Some),
                "semicolons may part entries or rows here; add brackets, or use --from csv",
            )?;
        }
        self.check_stray_word(self.cursor.spanning(first.rest, lines[lines.len() - 1].text))?;
        self.seen.is_list = shape.0 == 1 || shape.1 == 1;
        Ok(shape)
    }

    /// Passes the lines up to the end, a prompt or a fence.
    fn lines(&mut self) -> Read<Vec<Line<'a>>> {
        let (mut lines, mut follows_empty_line) = (Vec::new(), false);
        while !(self.cursor.rest.is_empty()
            || self.cursor.clone().skip_prompt()
            || (self.cursor.sees("```") || self.cursor.gap.ends_with("> ")) && !lines.is_empty())
        {
            let (rest, gap) = (self.cursor.rest, self.cursor.gap);
            let len = rest.find(LINE_ENDS).unwrap_or(rest.len());
            let indent = gap.len() - gap.trim_end_matches([' ', '\t']).len();
            let text = self.cursor.around(
                &rest[..rest[..len]
                    .match_indices('#')
                    .map(|(at, _)| at)
                    .find(|&at| starts_comment(&rest[at..]))
                    .unwrap_or(len)],
                indent,
            );
            // A spreadsheet saves an empty row as its delimiters.
            if text.trim_matches([',', ';', ' ', '\t', '"']).is_empty() {
                follows_empty_line = true;
            } else {
                follows_empty_line |= self.cursor.follows_empty_line();
                let line =
                    Line { text, follows_empty_line: std::mem::take(&mut follows_empty_line) };
                push_within(&mut lines, line, self.context)
                    .map_err(|error| self.cursor.error_here(error))?;
            }
            self.cursor.advance(len);
        }
        Ok(lines)
    }

    /// What parts the last rows; `None` for blanks.
    fn delimiter(&self, lines: &[Line<'a>]) -> Option<char> {
        let last = lines.last()?.text.trim();
        let has = |delimiter| cells(last, delimiter).nth(1).is_some();
        // Singular ends each row of a column but the last with a comma.
        let above = lines.iter().rev().nth(1).map_or("", |line| line.text.trim_end());
        let is_column =
            above.ends_with(',') || !has_word(above) && cells(above, ',').nth(1).is_some();
        if self.systems.is(Table) {
            None
        } else if self.systems.is(Tsv) {
            Some('\t')
        } else if has(';') {
            Some(';')
        } else if has(',') || is_column && !has('\t') || self.systems.is(Csv) {
            Some(',')
        } else {
            has('\t').then_some('\t')
        }
    }

    /// Empty lines may space all the rows, but else they may stand for missing ones, or part two matrices.
    fn check_empty_lines(&self, lines: &[Line<'a>], width: usize) -> Read {
        match lines[1..].iter().find(|line| line.follows_empty_line) {
            Some(line) if width == 1 || !lines[1..].iter().all(|line| line.follows_empty_line) => {
                Err(self.cursor.error(
                    line.text,
                    "the empty line above may be a row, or part two matrices; remove it",
                ))
            }
            _ => Ok(()),
        }
    }

    fn delimited_rows(&mut self, lines: &[Line<'a>], delimiter: char) -> Read<Shape> {
        let is_empty = |cell: &str| cell.trim().is_empty();
        let indent = |line: &Line<'_>| line.text.len() - line.text.trim_start_matches(' ').len();
        // A delimiter may end every row, or all but the last, as in Singular.
        let is_terminated = cells(lines[0].text, delimiter).last().is_some_and(is_empty);
        let (mut rows, mut row_start, mut len) = (Rows::default(), lines[0].text, 0);
        for (index, line) in lines.iter().enumerate() {
            let (mut cells, next) = (cells(line.text, delimiter).peekable(), lines.get(index + 1));
            while let Some(cell) = cells.next() {
                if is_in_accounting_style(cell) {
                    return Err(self.cursor.error(
                        cell,
                        "a spreadsheet may mean a negative number; write a sign, or no parentheses",
                    ));
                } else if !is_empty(cell) {
                    self.inside(cell, |reader| reader.polynomial(Separator::Comma))?;
                    len += 1;
                } else if cells.peek().is_some() || !is_terminated {
                    return Err(self.cursor.error(
                        cell,
                        "this entry is empty; write 0 for zero, and leave out headings",
                    ));
                }
            }
            if let Some(next) = next.filter(|next| {
                is_terminated && delimiter == ',' && indent(next) == indent(&lines[0]) + 2
            }) {
                if self.systems.is(Singular) {
                    continue;
                }
                if line.text.len() > WRAPPED_WIDTH && !self.systems.is_named {
                    return Err(self.cursor.error(next.text, "this line may start a row or continue one; use --from csv or --from singular"));
                }
            }
            // Singular's pmat wraps with no indentation. Its print pads every row to one width.
            if let Some(next) = next.filter(|_| is_terminated && self.systems.is(Singular))
                && indent(line) == indent(&lines[0])
                && line.text.len() != next.text.len()
                && line.text.len() + next.text.find(',').unwrap_or(next.text.len()) >= PAGE_WIDTH
                && (line.text.ends_with(", ") || line.text.len().max(next.text.len()) > PAGE_WIDTH)
            {
                return Err(self.cursor.error(next.text, "this line may start a row or continue one; in Singular, write 'm;' instead of pmat(m)"));
            }
            self.add_row(&mut rows, row_start, std::mem::take(&mut len))?;
            row_start = next.map_or(row_start, |next| next.text);
        }
        Ok(rows.shape())
    }

    fn spaced_rows(&mut self, lines: &[Line<'a>], has_header: bool) -> Read<Shape> {
        let (mut rows, mut layout) = (Rows::default(), Layout::default());
        for &Line { text, .. } in lines {
            self.end_row(text, &mut layout)?;
            let len = self.inside(text, |reader| reader.spaced_row(text, &mut layout))?;
            self.add_row(&mut rows, text, len)?;
        }
        self.check_layout(&layout, true)?;
        if rows.width == Some(1) {
            let inner =
                lines.iter().map(|line| line.text.trim().strip_prefix('(')?.strip_suffix(')'));
            self.refuse_hidden_rows(
                inner,
                "these may be rows in parentheses; use square brackets",
            )?;
        }
        if !has_header {
            self.check_sizes(lines, rows.shape())?;
        }
        Ok(rows.shape())
    }

    /// Fails if parts that were each read as one entry are all rows of one length too.
    fn refuse_hidden_rows(
        &mut self,
        parts: impl Iterator<Item = Option<&'a str>>,
        cause: &str,
    ) -> Read {
        let mut first: Option<(&str, usize)> = None;
        for part in parts {
            let Some(part) = part.filter(|part| part.trim().contains(' ')) else { return Ok(()) };
            let len = self.trial(|reader| {
                reader.inside(part, |reader| reader.spaced_row(part, &mut Layout::default()))
            })?;
            if !len.is_some_and(|len| len > 1 && first.get_or_insert((part, len)).1 == len) {
                return Ok(());
            }
        }
        first.map_or(Ok(()), |(part, _)| Err(self.cursor.error(part, cause)))
    }
}
