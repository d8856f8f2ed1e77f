// Workbooks of every format. Each cell that is read must be UTF-8.

#include "formats/workbooks/workbook.h"

#include <cstdlib>

#include "fuzz.h"
#include "shop/text.h"
#include "zipped.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view input(data, size);
  const bool has_members = input.find('\f') != std::string_view::npos;
  const std::string bytes = has_members ? zipped(input) : std::string(input);
  std::vector<std::string> notes;
  accepts([&] {
    for (const WorkbookTab& tab : open_workbook(bytes, "book", "", {}, notes)) {
      const Sheet sheet = tab.read();
      for (std::size_t row = 0; row < std::min<std::size_t>(sheet.rows(), 100); ++row) {
        for (std::size_t column = 0; column < sheet.width(row); ++column) {
          for (std::string_view text = sheet.cell(row, column); !text.empty();) {
            if (take_character(text) < 0) std::abort();
          }
        }
      }
    }
  });
  return 0;
}
