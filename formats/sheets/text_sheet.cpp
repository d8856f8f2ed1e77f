#include "formats/sheets/text_sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "formats/names.h"
#include "formats/sheets/aligned_rows.h"
#include "formats/sheets/csv.h"
#include "shop/text.h"

namespace takt {
namespace {

using Cells = std::vector<std::string>;

/// Some database programs put every text in single quotes.
CsvQuoting quoting_of(std::string_view text, char separator) {
  const std::string_view line = trim(text.substr(0, text.find('\n')));
  const bool has_single = line.starts_with('\'') && line.ends_with('\'') &&
                          line.find(std::string{'\'', separator}) != std::string_view::npos;
  return {has_single ? '\'' : '"', true};
}

bool has_only_first_cell(const Cells& cells) {
  return std::all_of(cells.begin() + 1, cells.end(),
                     [](const std::string& cell) { return cell.empty(); });
}

/// A line of dashes, or the fence around a table in Markdown.
bool is_ruled_line(const Cells& cells) {
  const auto is_drawn = [](const std::string& cell) {
    return cell.find_first_not_of("-=_+|: ") == std::string::npos;
  };
  if (cells.size() == 1 && cells.front().starts_with("```")) return true;
  return std::ranges::all_of(cells, is_drawn) &&
         std::ranges::any_of(cells, [](const std::string& cell) { return cell.size() >= 3; });
}

class TextSheetReader {
 public:
  TextSheetReader(std::string_view text, char separator, const std::string& path)
      : rows_(text, separator, path, quoting_of(text, separator)),
        sheet_(path),
        location_{path},
        unread_(text),
        is_aligned_(separator == ' ' && text.substr(0, 5).find("sep=") == std::string_view::npos),
        has_trailing_semicolons_(separator == ',' &&
                                 text.substr(0, text.find('\n')).ends_with(';')) {}

  /// Returns false at the end.
  bool read_row() {
    const Cells* const written = next_cells();
    if (written == nullptr) return false;
    const Cells& cells = tidied(*written);
    if (is_ruled_line(cells)) return true;
    if (is_comment(cells)) {
      count(comments_);
      return true;
    }
    if (rows_.has_stray_quote()) count(stray_quotes_);
    if (cells.front().starts_with('#') && widest_ > 1) count(marked_);
    if (std::ranges::any_of(cells, [&](const std::string& cell) { return holds_rows(cell); }))
      count(swallowing_);
    widest_ = std::max(widest_, cells.size());
    sheet_.add(cells, location_.line);
    return true;
  }

  std::size_t rows() const { return sheet_.rows(); }

  Sheet finish() && {
    report(comments_, "", "left out as a comment");
    report(wrapped_, "", "in one pair of quotes, split into cells");
    report(stray_quotes_, "warning: ", "with a quote out of place, which is read as text");
    report(swallowing_, "warning: ",
           "with a quoted cell that seems to hold other rows; check that its quote is closed");
    // If most rows start so, the sign is part of their ids.
    if (marked_.lines * 2 < sheet_.rows()) {
      report(marked_, "warning: ",
             "read as data in spite of the '#' in front; remove what should not count");
    }
    return std::move(sheet_);
  }

 private:
  struct Tally {
    std::size_t lines = 0;
    int first = 0;
  };

  /// Returns null at the end.
  const Cells* next_cells() {
    if (!is_aligned_) {
      if (!rows_.next()) return nullptr;
      location_.line = rows_.location().line;
      return &unwrapped(rows_.cells());
    }
    if (unread_.empty()) return nullptr;
    const std::string_view line = unread_.substr(0, unread_.find('\n'));
    unread_.remove_prefix(std::min(line.size() + 1, unread_.size()));
    ++location_.line;
    return &aligned_.split(line.substr(line.starts_with('\f') ? 1 : 0), location_);
  }

  void count(Tally& tally) const {
    if (tally.lines++ == 0) tally.first = location_.line;
  }

  void report(const Tally& tally, std::string_view level, std::string_view what) {
    if (tally.lines == 0) return;
    sheet_.add_note(fmt::format("{}{} line{} {} (first in line {})", level, tally.lines,
                                tally.lines == 1 ? "" : "s", what, tally.first));
  }

  /// An id may start with '#' too, but then its row is as wide as the others.
  bool is_comment(const Cells& cells) const {
    const std::string& first = cells.front();
    if (!first.starts_with('#') && !first.starts_with("//")) return false;
    const bool has_space = first.starts_with("# ") || first.starts_with("// ");
    return widest_ > 1 && (has_only_first_cell(cells) || (has_space && cells.size() < widest_));
  }

  /// Whether the lines of `cell` are so like rows that two stray quotes may have joined them.
  bool holds_rows(const std::string& cell) const {
    return widest_ > 2 && cell.find('\n') != std::string::npos &&
           std::cmp_greater_equal(std::ranges::count(cell, rows_.separator()), widest_ - 1);
  }

  /// A spreadsheet that expects another separator puts a whole row in one cell, and saves it so.
  const Cells& unwrapped(const Cells& cells) {
    if (cells.front().find(rows_.separator()) == std::string::npos || !has_only_first_cell(cells))
      return cells;
    CsvRows inner(cells.front(), rows_.separator(), sheet_.source());
    try {
      if (!inner.next()) return cells;
      changed_ = inner.cells();
      if (changed_.size() < widest_ || inner.next()) return cells;
    } catch (const InputError&) {
      return cells;
    }
    // The first such row may be a title.
    if (changed_.size() == widest_) count(wrapped_);
    return changed_;
  }

  const Cells& tidied(const Cells& cells) {
    const auto is_tidy = [](const std::string& cell) {
      return trim_blanks(cell).size() == cell.size();
    };
    if (!has_trailing_semicolons_ && std::ranges::all_of(cells, is_tidy)) return cells;
    Cells trimmed;
    for (const std::string& cell : cells) trimmed.emplace_back(trim_blanks(cell));
    if (has_trailing_semicolons_) trimmed.back().resize(trimmed.back().find_last_not_of(';') + 1);
    return changed_ = std::move(trimmed);
  }

  CsvRows rows_;
  Sheet sheet_;
  SourceLocation location_;
  /// If the columns are lined up with spaces, `aligned_` splits this, and `rows_` is not used.
  std::string_view unread_;
  bool is_aligned_;
  AlignedRows aligned_;
  /// A spreadsheet that expects semicolons adds some to each row when it saves the file again.
  bool has_trailing_semicolons_;
  Cells changed_;
  std::size_t widest_ = 0;
  Tally comments_;
  Tally wrapped_;
  Tally stray_quotes_;
  Tally swallowing_;
  Tally marked_;
};

}  // namespace

std::string separators_to_try(std::string_view text) {
  const std::string first = lower_case(text.substr(text.starts_with('"') ? 1 : 0, 5));
  const bool is_named = first.size() == 5 && first.starts_with("sep=") && first.back() != '\n';
  return is_named ? first.substr(4) : ",;\t|^~ ";
}

Sheet read_text_sheet(std::string_view text, char separator, const std::string& path) {
  TextSheetReader reader(text, separator, path);
  while (reader.read_row()) {
  }
  return std::move(reader).finish();
}

Sheet first_text_rows(std::string_view text, char separator, const std::string& path,
                      std::size_t count) {
  TextSheetReader reader(text, separator, path);
  for (bool has_more = true; has_more && reader.rows() < count;) {
    try {
      has_more = reader.read_row();
    } catch (const InputError&) {
      has_more = false;
    }
  }
  return std::move(reader).finish();
}

}  // namespace takt
