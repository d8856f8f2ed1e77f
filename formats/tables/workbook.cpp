#include "formats/tables/workbook.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "formats/tables/csv.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr double kDaysFrom1900To1904 = 1462;
constexpr double kLastSerial = 2'958'466;  // the year 10,000
constexpr std::size_t kMaxSharedStrings = 20'000'000;

/// Joins the pieces of a cell's text, and leaves out any phonetic reading.
struct RichText {
  std::string text;
  bool is_phonetic = false;

  void open(std::string_view name) { is_phonetic = is_phonetic || name == "rPh"; }
  void close(std::string_view name, const std::string& piece) {
    if (name == "t" && !is_phonetic) text += piece;
    is_phonetic = is_phonetic && name != "rPh";
  }
};

/// The column of a reference such as "AB12", counted from 1. It is 0 if the reference has none.
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char c : reference.substr(0, 4)) {
    if (c >= 'A' && c <= 'Z') column = column * 26 + (c - 'A' + 1);
  }
  return column;
}

}  // namespace

Workbook::Style Workbook::Style::of(int id, std::string_view code) {
  if (code.empty()) {
    // The format is built in. Those from 27 to 36 and from 50 to 58 are East Asian.
    const auto is_in = [id](int low, int high) { return low <= id && id <= high; };
    return {is_in(14, 17) || id == 22 || is_in(27, 31) || id == 36 || is_in(50, 58),
            is_in(18, 22) || is_in(45, 47)};
  }
  if (code.find_first_not_of('0') == std::string_view::npos)
    return {.min_digits = std::min<std::size_t>(code.size(), 32)};
  Style style;
  const std::string lower = lower_case(code);
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const char c = lower[at];
    if (c == '"' || (c == '[' && lower[at + 1] != 'h'))
      at = std::min(lower.find(c == '"' ? '"' : ']', at + 1), lower.size());
    if (c == '\\' || c == '_' || c == '*') ++at;
    style.has_day = style.has_day || c == 'd' || c == 'y';
    style.has_time = style.has_time || c == 'h' || c == 's';
  }
  return style;
}

Workbook::Workbook(std::string_view bytes, const std::string& path)
    : path_(path), archive_(bytes, path) {
  std::map<std::string, std::string, std::less<>> members;
  archive_.read("xl/_rels/workbook.xml.rels", {[&](const XmlTag& tag) {
                  const std::string target(tag["Target"]);
                  const std::string member =
                      target.starts_with('/') ? target.substr(1) : "xl/" + target;
                  members[std::string(tag["Id"])] = member;
                  if (tag["Type"].ends_with("/sharedStrings")) members["/strings"] = member;
                  if (tag["Type"].ends_with("/styles")) members["/styles"] = member;
                }});
  archive_.read("xl/workbook.xml", {[&](const XmlTag& tag) {
                  if (tag.name == "workbookPr")
                    counts_from_1904_ |= tag["date1904"] == "1" || tag["date1904"] == "true";
                  if (tag.name == "sheet")
                    tabs_.push_back({std::string(tag["name"]), members[std::string(tag["id"])],
                                     tag["state"].ends_with("idden")});
                }});
  if (tabs_.empty())
    throw InputError({path}, "this archive is not an .xlsx workbook; save it as one, or as CSV");
  std::ranges::stable_sort(tabs_, {}, &Tab::is_hidden);
  read_strings(members.emplace("/strings", "xl/sharedStrings.xml").first->second);
  read_styles(members.emplace("/styles", "xl/styles.xml").first->second);
}

void Workbook::read_strings(const std::string& member) {
  RichText rich;
  archive_.read(member, {[&](const XmlTag& tag) { rich.open(tag.name); },
                         [&](std::string_view name, const std::string& text) {
                           rich.close(name, text);
                           if (name == "si") strings_.push_back(std::exchange(rich.text, {}));
                           if (strings_.size() > kMaxSharedStrings)
                             throw InputError({path_},
                                              "the workbook contains too many texts; split it");
                         }});
}

void Workbook::read_styles(const std::string& member) {
  std::map<int, std::string> codes;
  bool is_of_cells = false;
  archive_.read(member, {[&](const XmlTag& tag) {
                           const auto id =
                               static_cast<int>(parse_integer(tag["numFmtId"]).value_or(0));
                           if (tag.name == "numFmt")
                             codes.emplace(id, tag["formatCode"].substr(0, 255));
                           if (tag.name == "xf" && is_of_cells)
                             styles_.push_back(Style::of(id, codes[id]));
                           is_of_cells = is_of_cells || tag.name == "cellXfs";
                         },
                         [&](std::string_view name, const std::string&) {
                           is_of_cells = is_of_cells && name != "cellXfs";
                         }});
}

std::vector<std::string> Workbook::sheet_names() const {
  std::vector<std::string> names(tabs_.size());
  std::ranges::transform(tabs_, names.begin(), &Tab::name);
  return names;
}

Date Workbook::DateColumns::resolve_midnight(std::size_t column, Date date, Style style) {
  if (date.has_time) timed.insert(column);
  if (style.has_time) date.has_time = timed.contains(column);
  if (style.has_time && !date.has_time) with_midnight.insert(column);
  return date;
}

std::string Workbook::cell_text(std::string_view type, std::size_t style, const std::string& value,
                                std::size_t column, DateColumns& dates) const {
  if (type == "s") {
    const auto index = static_cast<std::size_t>(parse_integer(value).value_or(-1));
    if (index >= strings_.size())
      throw InputError({path_}, "the workbook is damaged; save it again");
    return std::string(trim(strings_[index]));
  }
  if (type == "b") return value == "0" ? "FALSE" : "TRUE";
  const auto number = type.empty() || type == "n" ? parse_number(value) : std::nullopt;
  if (!number) return std::string(trim(value));
  const Style format = style < styles_.size() ? styles_[style] : Style();
  if (format.has_day && *number >= 1 && *number < kLastSerial) {
    const Date date = date_of_serial(*number + (counts_from_1904_ ? kDaysFrom1900To1904 : 0));
    return format_date(dates.resolve_midnight(column, date, format));
  }
  if (format.has_time && *number >= 0 && *number < kLastSerial)
    return format_time_of_day(kSecond * std::llround(*number * (kDay / kSecond)));
  if (*number == std::floor(*number) && std::abs(*number) < 1e18)
    return fmt::format("{:0{}.0f}", *number, format.min_digits);
  const std::string text = fmt::format("{:.15g}", *number);
  return text.find('.') + 4 == text.size() && text.find('e') == std::string::npos ? text + '0'
                                                                                  : text;
}

Sheet Workbook::sheet(std::size_t index) {
  DateColumns dates;
  Sheet sheet = read_sheet(tabs_.at(index), dates);
  const auto is_timed = [&](std::size_t column) { return dates.timed.contains(column); };
  if (std::ranges::any_of(dates.with_midnight, is_timed)) sheet = read_sheet(tabs_[index], dates);
  return sheet;
}

Sheet Workbook::read_sheet(const Tab& tab, DateColumns& dates) {
  Sheet sheet(fmt::format("{} (sheet {})", path_, quote(tab.name)));
  std::vector<std::string> cells;
  std::int64_t line = 0;
  std::size_t column = 0;
  std::string type;
  std::size_t style = 0;
  RichText rich;
  const auto open = [&](const XmlTag& tag) {
    rich.open(tag.name);
    if (tag.name == "row") {
      line = std::clamp<std::int64_t>(parse_integer(tag["r"]).value_or(line + 1), 1, INT32_MAX);
      column = 0;
    } else if (tag.name == "c") {
      column = std::max(column + 1, column_of(tag["r"]));
      type = tag["t"];
      style = parse_integer(tag["s"]).value_or(0);
      rich = {};
    }
  };
  const auto close = [&](std::string_view name, const std::string& text) {
    rich.close(name, text);
    // A formula with no stored result must not look like an empty cell.
    if (name == "f") rich.text = "=" + text;
    if (name == "v" && (!text.empty() || type == "str")) rich.text = text;
    if (name == "c" && !rich.text.empty()) {
      if (column == 0 || column > kMaxColumns)
        throw InputError({path_}, "the workbook has a cell out of range; save it again");
      cells.resize(column);
      cells.back() = cell_text(type, style, rich.text, column, dates);
    }
    if (name != "row") return;
    sheet.add(cells, static_cast<int>(line));
    cells.clear();
  };
  archive_.read(tab.member, {open, close});
  return sheet;
}

std::vector<WorkbookTab> open_workbook(std::string_view bytes, const std::string& path,
                                       const std::string& /*encoding*/,
                                       const std::vector<std::string>& /*expected*/,
                                       std::vector<std::string>& /*notes*/) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError({path},
                     "this is an old .xls workbook, or one with a password; save it as a plain "
                     ".xlsx, or as CSV");
  std::vector<WorkbookTab> tabs;
  if (!bytes.starts_with("PK\x03\x04")) return tabs;
  const auto book = std::make_shared<Workbook>(bytes, path);
  for (const std::string& name : book->sheet_names())
    tabs.push_back({name, false, [book, index = tabs.size()] { return book->sheet(index); }});
  return tabs;
}

}  // namespace takt
