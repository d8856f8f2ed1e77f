#pragma once

#include <set>
#include <string>
#include <vector>

#include "formats/dates.h"
#include "formats/tables/archive.h"
#include "formats/tables/sheet.h"

namespace takt {

/// An `.xlsx` file (ECMA-376). It views the caller's bytes, and throws `InputError`.
class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& path);

  /// Those that are not hidden come first.
  std::vector<std::string> sheet_names() const;
  /// With each cell as text: a date as ISO, and a number with a decimal point and any leading zeros
  /// that its format shows. No number has exactly three decimals, which could pass for thousands.
  /// A column whose dates are all at midnight holds days with no time, whatever its format.
  Sheet sheet(std::size_t index);

 private:
  struct Tab {
    std::string name;
    std::string member;
    bool is_hidden = false;
  };
  struct Style {
    bool has_day = false;
    bool has_time = false;
    std::size_t min_digits = 0;

    static Style of(int id, std::string_view code);
  };

  /// Columns with a date that has a time of day; and those with a midnight that was read as none.
  struct DateColumns {
    std::set<std::size_t> timed;
    std::set<std::size_t> with_midnight;

    Date resolve_midnight(std::size_t column, Date date, Style style);
  };

  Sheet read_sheet(const Tab& tab, DateColumns& dates);
  void read_strings(const std::string& member);
  void read_styles(const std::string& member);
  std::string cell_text(std::string_view type, std::size_t style, const std::string& value,
                        std::size_t column, DateColumns& dates) const;

  std::string path_;
  Archive archive_;
  std::vector<Tab> tabs_;
  std::vector<std::string> strings_;
  std::vector<Style> styles_;
  bool counts_from_1904_ = false;
};

}  // namespace takt
