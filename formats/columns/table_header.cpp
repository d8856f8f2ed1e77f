#include "formats/columns/table_header.h"

#include <algorithm>
#include <bitset>

#include "formats/scanner.h"

namespace takt {
namespace {

Heading read_heading(std::string_view text, TableKind kind) {
  return {std::string(text), meanings_of(text, kind)};
}

/// Sets the score, which is 1 for each column that can give one more field, and 2 more if the order
/// is among them.
void rate(TableHeader& header, TableKind kind, const SheetSettings& settings) {
  std::bitset<kFieldCount> found;
  std::bitset<kFieldCount> released;
  const auto index = [](Field field) { return static_cast<std::size_t>(field); };
  header.score = 0;
  for (const Field field : fields_of(kind)) {
    const auto named = settings.columns.find(key_of(field, kind));
    if (named == settings.columns.end() || !header.find(named->second)) continue;
    found.set(index(field));
    released.set(index(field));
    ++header.score;
  }
  for (const Heading& heading : header.headings) {
    const std::size_t before = found.count();
    for (const HeadingMeaning& meaning : heading.meanings) {
      if (meaning.rank < kHintRank) found.set(index(meaning.field));
      if (meaning.first_release_order) released.set(index(first_release_field(meaning.field)));
    }
    if (found.count() > before) ++header.score;
  }
  // Above a report, a row such as "Order:, all, Status:, open" lists its filters.
  for (std::size_t at = 0; at + 1 < header.headings.size(); ++at) {
    const Heading& next = header.headings[at + 1];
    if (header.headings[at].text.ends_with(':') && !header.headings[at].meanings.empty() &&
        !next.text.empty() && !next.text.ends_with(':') && header.score > 0)
      --header.score;
  }
  if (found[index(Field::order)]) header.score += 2;
  header.suits_first_release =
      released[index(Field::order)] &&
      (kind == TableKind::log ? released[index(Field::start)] && released[index(Field::end)]
                              : released[index(Field::product)]);
}

/// Two rows read as one header.
struct JoinedRows {
  std::vector<Heading> headings;
  /// How many headings need both rows, as "Start" above "Date".
  std::size_t joined = 0;
  /// How many cells of the lower row are not empty, and how many of those are part of a heading.
  std::size_t lower_filled = 0;
  std::size_t lower_known = 0;
  bool has_merged_cell = false;
  bool has_lower_number = false;

  /// A cell of the upper row also stands above the empty cells to its right.
  JoinedRows(const Sheet& sheet, std::size_t upper, TableKind kind) {
    std::string_view group;
    for (std::size_t at = 0; at < std::max(sheet.width(upper), sheet.width(upper + 1)); ++at) {
      const std::string_view above = sheet.cell(upper, at);
      const bool is_merged = sheet.has_mark(upper + 1, at, CellMark::merged_down);
      const std::string_view below = is_merged ? std::string_view() : sheet.cell(upper + 1, at);
      has_merged_cell = has_merged_cell || is_merged;
      if (!above.empty() || below.empty()) group = below.empty() ? std::string_view() : above;
      headings.push_back(below.empty() ? read_heading(above, kind)
                                       : join(group, above, below, kind));
    }
  }

  Heading join(std::string_view group, std::string_view above, std::string_view below,
               TableKind kind) {
    ++lower_filled;
    has_lower_number = has_lower_number || is_digit(below.front());
    if (!group.empty() && group.size() < 100 && fold_word(group) != fold_word(below)) {
      Heading both = read_heading(std::string(group) + " " + std::string(below), kind);
      if (!both.meanings.empty() && fold_heading(both.text) != fold_heading(group)) {
        ++joined;
        ++lower_known;
        return both;
      }
    }
    Heading lower = read_heading(below, kind);
    if (!lower.meanings.empty()) ++lower_known;
    Heading alone = read_heading(above, kind);
    return alone.meanings.empty() || (!lower.meanings.empty() && is_group(alone)) ? lower : alone;
  }

  /// "Order" above "Item" only groups columns, while "Item" above "Name" is the heading itself.
  static bool is_group(const Heading& upper) {
    return upper.meaning(Field::order) != nullptr || upper.meaning(Field::date) != nullptr;
  }

  bool is_lower_row_header() const {
    return !has_lower_number &&
           (has_merged_cell || (lower_known >= 2 && 2 * lower_known > lower_filled));
  }
};

std::size_t filled_cells(const Sheet& sheet, std::size_t row) {
  std::size_t filled = 0;
  for (std::size_t at = 0; at < sheet.width(row); ++at)
    filled += sheet.cell(row, at).empty() ? 0 : 1;
  return filled;
}

/// Whether several cells start with a digit, as numbers and most dates do.
bool looks_like_data(const Sheet& sheet, std::size_t row) {
  std::size_t numbers = 0;
  for (std::size_t at = 0; at < sheet.width(row) && numbers < 2; ++at)
    numbers += is_digits(sheet.cell(row, at).substr(0, 1)) ? 1 : 0;
  return numbers == 2 && filled_cells(sheet, row) > 2;
}

/// Adds the row below or above to a header of one row, if it belongs to it.
void add_second_row(TableHeader& header, const Sheet& sheet, TableKind kind) {
  const std::size_t row = header.first_row;
  if (row + 1 < sheet.rows()) {
    if (JoinedRows rows(sheet, row, kind); rows.is_lower_row_header()) {
      header.headings = std::move(rows.headings);
      header.last_row = row + 1;
      return;
    }
  }
  // A single cell in the first column is a title.
  if (row == 0 || (filled_cells(sheet, row - 1) == 1 && !sheet.cell(row - 1, 0).empty())) return;
  JoinedRows rows(sheet, row - 1, kind);
  if (rows.joined == 0 && !rows.has_merged_cell && header.suits_first_release) return;
  for (std::size_t at = 0; at < rows.headings.size(); ++at) {
    Heading& heading = rows.headings[at];
    const bool is_joined = heading.text != sheet.cell(row - 1, at);
    if (heading.meanings.empty() || (!is_joined && !sheet.cell(row, at).empty())) continue;
    header.headings.resize(std::max(header.headings.size(), at + 1));
    if (heading.text != header.headings[at].text) header.first_row = row - 1;
    header.headings[at] = std::move(heading);
  }
}

/// A template of ERPNext has labels, technical names and descriptions of its columns, and then a
/// line that ends the header. Returns false for any other sheet.
bool read_template(TableHeader& header, const Sheet& sheet) {
  constexpr std::size_t kMaxTemplateRows = 6;
  const std::size_t end = std::min(sheet.rows(), header.first_row + 1 + kMaxTemplateRows);
  std::size_t last = header.first_row + 1;
  while (last < end && !is_data_start_label(sheet.cell(last, 0))) ++last;
  if (last >= end) return false;
  header.last_row = last;
  header.is_template = true;
  // The columns of a child table follow a tilde. They tell more than the parent's, but their ids
  // name no orders.
  bool is_child = false;
  for (std::size_t at = 0; at < header.headings.size(); ++at) {
    Heading& heading = header.headings[at];
    const bool is_tilde = heading.text == "~" || sheet.cell(header.first_row + 1, at) == "~";
    is_child = is_child || is_tilde;
    if (at == 0 || is_tilde) heading = {};
    if (!is_child) continue;
    std::erase_if(heading.meanings,
                  [](const HeadingMeaning& each) { return each.field == Field::order; });
    for (HeadingMeaning& meaning : heading.meanings) {
      if (meaning.rank < kLikelyRank) --meaning.rank;
    }
  }
  return true;
}

}  // namespace

const HeadingMeaning* Heading::meaning(Field field) const {
  const auto found = std::ranges::find(meanings, field, &HeadingMeaning::field);
  return found == meanings.end() ? nullptr : &*found;
}

bool TableHeader::is_better_than(const TableHeader& earlier) const {
  if (suits_first_release != earlier.suits_first_release)
    return suits_first_release ? score + 2 > earlier.score : score >= earlier.score + 2;
  return score > earlier.score + (suits_first_release ? 1 : 0);
}

std::optional<std::size_t> TableHeader::find(std::string_view text) const {
  for (std::size_t at = 0; at < headings.size(); ++at) {
    if (!text.empty() && headings[at].text == text) return at;
  }
  for (const auto fold : {fold_word, fold_heading}) {
    const std::string wanted = fold(text);
    for (std::size_t at = 0; at < headings.size() && !wanted.empty(); ++at) {
      if (fold(headings[at].text) == wanted) return at;
    }
  }
  return std::nullopt;
}

TableHeader TableHeader::of(const Sheet& sheet, TableKind kind, const SheetSettings& settings) {
  TableHeader best;
  for (std::size_t row = 0; row < std::min(sheet.rows(), kMaxRowsAboveHeader + 1); ++row) {
    if (best.is_convincing() && looks_like_data(sheet, row)) break;
    TableHeader header{row, row};
    for (std::size_t at = 0; at < sheet.width(row); ++at)
      header.headings.push_back(read_heading(sheet.cell(row, at), kind));
    rate(header, kind, settings);
    if (header.is_better_than(best)) best = std::move(header);
  }
  if (best.score <= 0) return best;
  if (!read_template(best, sheet)) add_second_row(best, sheet, kind);
  rate(best, kind, settings);
  return best;
}

}  // namespace takt
