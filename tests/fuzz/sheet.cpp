// Order lists and production logs. The scenario of a log must be valid.

#include <zip.h>

#include <array>

#include "formats/logs/production_log.h"
#include "formats/scenario/load.h"
#include "formats/scenario/sections.h"
#include "formats/tables/order_list.h"
#include "fuzz.h"
#include "shop/text.h"
#include "study/import/log_scenario.h"

namespace {

/// Checksums would stop nearly every change to a real workbook, so the members come bare, between
/// form feeds.
std::string zipped(std::string_view members) {
  constexpr auto kNames =
      std::to_array<const char*>({"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/s.xml",
                                  "xl/styles.xml", "xl/sharedStrings.xml"});
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  const std::vector<std::string_view> texts = takt::split(members, '\f');
  for (std::size_t i = 0; i < std::min(texts.size(), kNames.size()); ++i) {
    zip_file_add(archive, kNames.at(i),
                 zip_source_buffer(archive, texts[i].data(), texts[i].size(), 0), 0);
    zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  std::string bytes(members.size() + 4096, '\0');
  zip_source_open(buffer);
  bytes.resize(zip_source_read(buffer, bytes.data(), bytes.size()));
  zip_source_free(buffer);
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view input(data, size);
  const std::string bytes = input.starts_with('<') ? zipped(input) : std::string(input);
  const std::string zone = size % 2 == 0 ? "" : "Europe/Berlin";
  Scenario scenario{.start = kDay * 20'514, .time_zone = zone};
  scenario.names.products.intern("вал");
  accepts([&] {
    read_order_list(bytes, "list", {}, scenario, [&](const DocumentNode& row, std::size_t) {
      read_order_without_product(row, scenario);
    });
  });
  std::string yaml;
  accepts([&] {
    ProductionLog log = ProductionLog::read(bytes, "log", {}, zone);
    yaml = scenario_of_log(log, "log", size % 3 == 0);
  });
  if (!yaml.empty()) parse_scenario(yaml, "imported");
  return 0;
}
