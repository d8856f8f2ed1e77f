#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/workbooks/archive.h"
#include "formats/workbooks/number_format.h"

// Reads the parts of an `.xlsx` workbook that all its sheets share.
namespace takt {

/// Joins the runs of a cell's text, decodes their escapes, and leaves out any phonetic reading.
/// Give it the elements of an `XmlReader`.
struct XlsxText {
  std::string text;
  bool is_phonetic = false;

  void open(std::string_view name) { is_phonetic = is_phonetic || name == "rPh"; }
  void close(std::string_view name, std::string_view piece);
};

/// Decodes each escape such as "_x000D_", which is one unit of UTF-16 (ECMA-376, 22.9.2.19).
std::string decode_xlsx_escapes(std::string_view text);

/// Reads an XML Schema boolean. An absent one is false.
inline bool is_xml_true(std::string_view value) {
  return value == "1" || value == "true";
}

struct XlsxPackage {
  struct Tab {
    std::string name;
    /// The sheet's file in the archive.
    std::string member;
    bool is_hidden = false;
  };

  std::vector<Tab> tabs;
  std::vector<std::string> strings;
  /// The format of each cell style.
  std::vector<NumberFormat> formats;
  bool counts_from_1904 = false;
  /// Whether it asks to be calculated when it is opened, so that stored results may be false.
  bool needs_calculation = false;

  /// Finds the parts through the package's relationships. There are no tabs if the archive is not a
  /// workbook. It throws `InputError`.
  static XlsxPackage read(Archive& archive);
};

}  // namespace takt
