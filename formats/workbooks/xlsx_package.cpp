#include "formats/workbooks/xlsx_package.h"

#include <unicode/utf16.h>

#include <map>
#include <utility>

#include "formats/workbooks/sheet_builder.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxSharedStrings = 20'000'000;
constexpr std::size_t kMaxPartEntries = 1'000'000;
constexpr std::size_t kLongestPartName = 1024;
constexpr std::size_t kEscapeLength = 7;

/// The unit of the escape that `text` starts with, or -1.
int escaped_unit(std::string_view text) {
  const bool is_escape = text.size() >= kEscapeLength && text.starts_with("_x") && text[6] == '_';
  return is_escape ? parse_hex(text.substr(2, 4)) : -1;
}

/// The targets of a part's relationships, as names in the archive.
struct Relationships {
  std::map<std::string, std::string> by_id;
  /// The key is the last word of the type, which the transitional and the strict form share.
  std::map<std::string, std::string> by_type;

  Relationships(Archive& archive, const std::string& part) {
    const std::string folder = part.substr(0, part.find_last_of("/\\") + 1);
    archive.read(folder + "_rels/" + part.substr(folder.size()) + ".rels", {[&](const XmlTag& tag) {
                   std::string target(tag["Target"]);
                   if (target.empty() || tag["TargetMode"] == "External") return;
                   if (folder.size() + target.size() > kLongestPartName) return;
                   if (by_id.size() + by_type.size() > kMaxPartEntries)
                     throw XmlError("has too many parts");
                   if (target.find_first_of("/\\") != 0) target.insert(0, folder);
                   by_id[std::string(tag["Id"])] = target;
                   by_type.emplace(tag["Type"].substr(tag["Type"].rfind('/') + 1), target);
                 }});
  }

  /// The part of this type, or `usual` if the archive has none.
  std::string find(const Archive& archive, const std::string& type, const char* usual) {
    return archive.has(by_type[type]) ? by_type[type] : usual;
  }
};

std::vector<std::string> read_shared_strings(Archive& archive, const std::string& member) {
  std::vector<std::string> strings;
  XlsxText rich;
  archive.read(member, {[&](const XmlTag& tag) { rich.open(tag.name); },
                        [&](std::string_view name, const std::string& text) {
                          rich.close(name, text);
                          if (name != "si") return;
                          strings.push_back(text_cell(std::exchange(rich.text, {})).text);
                          if (strings.size() > kMaxSharedStrings)
                            throw InputError({archive.path()},
                                             "the workbook contains too many texts; split it");
                        }});
  return strings;
}

std::vector<NumberFormat> read_cell_formats(Archive& archive, const std::string& member) {
  std::vector<NumberFormat> formats;
  std::map<std::int64_t, NumberFormat> defined;
  bool is_of_cells = false;
  const auto open = [&](const XmlTag& tag) {
    const std::int64_t id = parse_integer(tag["numFmtId"]).value_or(0);
    if (tag.name == "numFmt" && !tag["formatCode"].empty())
      defined.emplace(id, NumberFormat::of_code(tag["formatCode"]));
    if (tag.name == "xf" && is_of_cells)
      formats.push_back(defined.contains(id) ? defined[id] : NumberFormat::built_in(id));
    if (formats.size() + defined.size() > kMaxPartEntries) throw XmlError("has too many styles");
    is_of_cells = is_of_cells || tag.name == "cellXfs";
  };
  archive.read(member, {open, [&](std::string_view name, const std::string&) {
                          is_of_cells = is_of_cells && name != "cellXfs";
                        }});
  return formats;
}

}  // namespace

std::string decode_xlsx_escapes(std::string_view text) {
  std::string decoded;
  for (std::size_t at = text.find("_x"); at != std::string_view::npos; at = text.find("_x")) {
    decoded += text.substr(0, at);
    text.remove_prefix(at);
    int character = escaped_unit(text);
    std::size_t length = kEscapeLength;
    if (U16_IS_LEAD(character) && U16_IS_TRAIL(escaped_unit(text.substr(length)))) {
      character = U16_GET_SUPPLEMENTARY(character, escaped_unit(text.substr(length)));
      length += kEscapeLength;
    }
    // What is no character stays as it was written.
    const bool is_character = character > 0 && !U_IS_SURROGATE(character);
    append_character(decoded, is_character ? character : '_');
    text.remove_prefix(is_character ? length : 1);
  }
  return decoded.append(text);
}

void XlsxText::close(std::string_view name, std::string_view piece) {
  if (name == "t" && !is_phonetic) append_xml_text(text, decode_xlsx_escapes(piece));
  is_phonetic = is_phonetic && name != "rPh";
}

XlsxPackage XlsxPackage::read(Archive& archive) {
  const std::string main =
      Relationships(archive, "").find(archive, "officeDocument", "xl/workbook.xml");
  Relationships parts(archive, main);
  XlsxPackage book;
  archive.read(
      main, {[&](const XmlTag& tag) {
        if (tag.name == "workbookPr") book.counts_from_1904 |= is_xml_true(tag["date1904"]);
        if (tag.name == "calcPr") book.needs_calculation = is_xml_true(tag["fullCalcOnLoad"]);
        if (tag.name != "sheet") return;
        if (book.tabs.size() == kMaxSheets) throw XmlError("has too many sheets");
        book.tabs.push_back({decode_xlsx_escapes(tag["name"]), parts.by_id[std::string(tag["id"])],
                             tag["state"].ends_with("idden")});
      }});
  if (book.tabs.empty()) return book;
  book.strings =
      read_shared_strings(archive, parts.find(archive, "sharedStrings", "xl/sharedStrings.xml"));
  book.formats = read_cell_formats(archive, parts.find(archive, "styles", "xl/styles.xml"));
  return book;
}

}  // namespace takt
