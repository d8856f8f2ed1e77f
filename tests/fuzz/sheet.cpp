// Order lists.

#include "formats/order_lists/order_list.h"
#include "formats/scenario/sections.h"
#include "fuzz.h"
#include "zipped.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view input(data, size);
  const std::string bytes =
      input.find('\f') != std::string_view::npos ? zipped(input) : std::string(input);
  const std::string zone = size % 2 == 0 ? "" : "Europe/Berlin";
  Scenario scenario{.start = kDay * 20'514, .time_zone = zone};
  scenario.names.products.intern("вал");
  accepts([&] {
    read_order_list(bytes, "list", {}, scenario, [&](const DocumentNode& row, std::size_t) {
      read_order_without_product(row, scenario);
    });
  });
  return 0;
}
