#include "formats/workbooks/workbook.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/sheets/code_pages.h"
#include "formats/text_file.h"
#include "formats/workbooks/workbook_cell.h"
#include "formats/workbooks/workbook_formats.h"
#include "shop/text.h"

namespace takt {
namespace {

enum class Markup { none, xml_spreadsheet, flat_ods, html, web_archive, other_xml };

InputError unread_format(const std::string& path, std::string_view what) {
  return {{path}, fmt::format("this is {}; save it as .xlsx, or as CSV", what)};
}

bool has_part(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// The start of a file in lower case. Only its ASCII is kept, so that UTF-16 looks like UTF-8.
std::string ascii_head(std::string_view bytes) {
  std::string head = lower_case(bytes.substr(0, 8192));
  std::erase_if(head, [](signed char c) { return c <= 0; });
  return std::string(trim(head));
}

Markup markup_of(std::string_view head) {
  if (head.starts_with("mime-version:")) return Markup::web_archive;
  if (!head.starts_with('<')) return Markup::none;
  if (has_part(head, "opendocument:xmlns:office")) return Markup::flat_ods;
  if (has_part(head, "office:spreadsheet") && head.find("workbook") < head.find("<html"))
    return Markup::xml_spreadsheet;
  for (const char* start : {"<!doctype html", "<html", "<head>", "<body", "<meta ", "<style",
                            "<div>", "<div ", "<table>", "<table ", "<table\n", "<table\r"}) {
    if (has_part(head, start)) return Markup::html;
  }
  return head.starts_with("<?xml") ? Markup::other_xml : Markup::none;
}

/// The code page that an XML declaration or a `meta` tag names. It is empty for Unicode.
std::string declared_code_page(std::string_view head) {
  const std::size_t key = std::min(head.find("encoding="), head.find("charset="));
  if (key == std::string_view::npos) return "";
  head.remove_prefix(head.find('=', key) + 1);
  if (head.starts_with('"') || head.starts_with('\'')) head.remove_prefix(1);
  const std::string name(
      head.substr(0, head.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_")));
  return name.starts_with("utf") || name == "unicode" || name == "us-ascii" ? "" : name;
}

/// RFC 2045, section 6.7.
std::string from_quoted_printable(std::string_view text) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view next = text[at] == '=' ? text.substr(at + 1, 2) : "";
    if (next.starts_with('\n') || next == "\r\n") {
      at += next.find('\n') + 1;
    } else if (next.size() == 2 && parse_hex(next) >= 0) {
      bytes += static_cast<char>(parse_hex(next));
      at += 2;
    } else {
      bytes += text[at];
    }
  }
  return bytes;
}

std::string decode_markup(std::string_view bytes, const std::string& path, std::string encoding,
                          const std::vector<std::string>& expected,
                          std::vector<std::string>& notes) {
  // Many exports name a code page but are UTF-8. Text in a code page is hardly ever valid UTF-8.
  try {
    if (encoding.empty()) return decode_text(bytes, path);
  } catch (const InputError&) {
    encoding = declared_code_page(ascii_head(bytes));
  }
  return decode_any_text(bytes, path, encoding, expected, notes);
}

std::vector<WorkbookTab> read_markup(Markup markup, std::string_view text,
                                     const std::string& path) try {
  if (markup == Markup::html || markup == Markup::web_archive) {
    std::vector<WorkbookTab> tabs = read_html_tables(text, path);
    if (tabs.empty()) throw unread_format(path, "a web page that has no table of its own");
    return tabs;
  }
  // The text is UTF-8 by now, whatever its declaration says.
  text = trim(text);
  if (text.starts_with("<?xml") && has_part(text, "?>")) text.remove_prefix(text.find("?>") + 2);
  std::vector<WorkbookTab> tabs;
  if (markup == Markup::flat_ods) tabs = read_flat_ods(text, path);
  if (markup == Markup::xml_spreadsheet) tabs = read_xml_spreadsheet(text, path);
  if (tabs.empty()) throw unread_format(path, "XML, but not a spreadsheet");
  return tabs;
} catch (const XmlError& error) {
  throw damaged_workbook(path, error);
}

std::vector<WorkbookTab> open_archive(std::string_view bytes, const std::string& path) {
  const auto archive = std::make_shared<Archive>(bytes, path);
  if (archive->has("xl/workbook.bin")) throw unread_format(path, "a binary .xlsb workbook");
  if (archive->has("Index/Document.iwa") || archive->has("Index.zip"))
    throw unread_format(path, "an Apple Numbers document");
  std::vector<WorkbookTab> tabs = open_xlsx(archive);
  if (tabs.empty()) tabs = read_ods(*archive);
  if (tabs.empty())
    throw InputError({path},
                     "this archive is not an .xlsx workbook or an .ods workbook; unpack it, or "
                     "save it as one of those or as CSV");
  return tabs;
}

void refuse_binary_formats(std::string_view bytes, const std::string& path) {
  using std::string_view_literals::operator""sv;
  // An encrypted .xlsx is kept in the same container as an .xls, as a stream with a UTF-16 name.
  const bool is_compound = bytes.starts_with("\xD0\xCF\x11\xE0");
  if (is_compound && has_part(bytes, "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e\0"sv))
    throw encrypted_workbook(path);
  // The others are the first records of Excel 2, 3, 4 and 5, which many exports write bare.
  for (const std::string_view start : {"\xD0\xCF\x11\xE0"sv, "\x09\x00\x04\x00"sv,
                                       "\x09\x02\x06\x00"sv, "\x09\x04\x06\x00"sv, "\x09\x08"sv}) {
    if (bytes.starts_with(start))
      throw unread_format(path, "an old .xls workbook (Excel 97-2003 or earlier)");
  }
  if (bytes.starts_with("%PDF-"))
    throw InputError({path}, "this is a PDF document; export the list as .xlsx, or as CSV");
}

}  // namespace

std::vector<WorkbookTab> open_workbook(std::string_view bytes, const std::string& path,
                                       const std::string& encoding,
                                       const std::vector<std::string>& expected,
                                       std::vector<std::string>& notes) {
  refuse_binary_formats(bytes, path);
  std::vector<WorkbookTab> tabs;
  const std::string head = ascii_head(bytes);
  if (bytes.starts_with("PK\x03\x04")) {
    tabs = open_archive(bytes, path);
  } else if (const Markup markup = markup_of(head); markup != Markup::none) {
    const bool is_quoted = markup == Markup::web_archive && has_part(head, "quoted-printable");
    const std::string unquoted = is_quoted ? from_quoted_printable(bytes) : "";
    tabs = read_markup(
        markup, decode_markup(is_quoted ? unquoted : bytes, path, encoding, expected, notes), path);
  }
  std::vector<WorkbookTab> sorted;
  for (const WorkbookTab& tab : tabs) {
    if (!tab.is_hidden) sorted.push_back(tab);
  }
  for (WorkbookTab& tab : tabs) {
    if (!tab.is_hidden) continue;
    sorted.push_back({tab.name, true, [read = std::move(tab.read)] {
                        Sheet sheet = read();
                        sheet.add_note("this sheet is hidden, but it is the one that is read");
                        return sheet;
                      }});
  }
  return sorted;
}

}  // namespace takt
