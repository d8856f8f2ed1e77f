// Every other parser. The input's first letter picks one.

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "agents/dispatch/dispatch_rule.h"
#include "formats/columns/cell_content.h"
#include "formats/date_numbers.h"
#include "formats/date_spellings.h"
#include "formats/names.h"
#include "formats/sheets/code_pages.h"
#include "formats/sheets/text_sheet.h"
#include "formats/tables/schedule_csv.h"
#include "formats/time_spellings.h"
#include "fuzz.h"
#include "node/controllers/device.h"
#include "node/http/server.h"
#include "node/transport/cluster_config.h"
#include "shop/check.h"
#include "shop/checker/checker.h"
#include "study/logbook.h"

namespace {

constexpr const char* kShop = R"(
stages: {s: [m, n]}
products: {p: {parts: {q: {route: [{stage: s, time: 2, family: f}]}}, route: [{stage: s, time: 1}]}}
orders: [{id: A, product: p, due: 9}]
setups: [{to: f, time: 1}]
)";

/// A directory of this process's own, which holds the shop.
class Scratch {
 public:
  Scratch() {
    std::filesystem::create_directory(path_);
    file("shop.yaml", kShop);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string file(const char* name, const std::string& text) const {
    std::ofstream(path_ / name, std::ios::binary) << text;
    return path_ / name;
  }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("takt-fuzz-" + std::to_string(getpid()));
};

/// Reads a cell in every way that a table may.
void read_cell(const std::string& text) {
  using namespace takt;
  for (const DateLayout layout :
       {DateLayout::usual, DateLayout::short_year_first, DateLayout::dotted_month_first}) {
    const std::optional<Date> date = parse_written_date(text, layout).readings.day_first;
    if (!date || is_usual_placeholder(*date) || date->since_1970.micros() % kSecond.micros() != 0)
      continue;
    const std::optional<Date> again = parse_date(format_date(*date)).day_first;
    TAKT_CHECK(again && again->since_1970 == date->since_1970 && again->offset == date->offset,
               "a date reads back as it is written");
  }
  const std::optional<WrittenTime> time = parse_written_time(text);
  TAKT_CHECK(!time || time->since_midnight <= kDay, "a time of day is within the day");
  for (const auto test :
       {is_date_cell, is_date_number_cell, is_time_cell, is_time_number_cell, is_number_cell})
    test(text);
  fold_name(trim_blanks(text));
}

/// Reads bytes in any encoding, with each separator.
void read_cells(const std::string& bytes) {
  using namespace takt;
  std::vector<std::string> notes;
  const std::string text = decode_any_text(bytes, "list", "", {"Gehäuse"}, notes);
  for (const char separator : separators_to_try(text))
    accepts([&] { read_text_sheet(text, separator, "list"); });
}

void read_snippet(char kind, const std::string& text) {
  using namespace takt;
  static const Scratch scratch;
  static const Scenario scenario = parse_scenario(kShop, "shop");
  static const Study study = Study::read(scratch.file("shop.yaml", kShop), {}, 2, "");
  const std::size_t equals = std::min(text.find('='), text.size());
  Results results(study.runs());
  if (kind == 'c') audit_schedule(scenario, parse_schedule_csv(text, "schedule", scenario));
  if (kind == 'd')
    make_dispatch_rule({text}, TimeUnit::minute, 2)->pick(std::vector<Ticket>(2), {});
  if (kind == 'e') read_cells(text);
  if (kind == 'h') read_listen_address(text, {});
  if (kind == 'i') Shard::parse(text);
  if (kind == 'l')
    Logbook(
        scratch.file("logbook", R"({"format":1,"takt":"1","study":")" + study.fingerprint() + text),
        study, "1", results);
  if (kind == 'm') Measure(text, {});
  if (kind == 'o')
    parse_scenario(
        kShop, "nowhere/shop",
        {{{text.substr(0, equals), text.substr(std::min(equals + 1, text.size())), "--set"}}});
  if (kind == 'p') Reading::parse(text);
  if (kind == 'r') ClusterConfig::read(scratch.file("shop.json", text));
  if (kind == 's') Study::read(scratch.file("study.yaml", text), {}, {}, "makespan");
  if (kind == 't') read_cell(text);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  if (size > 0) takt::accepts([&] { read_snippet(data[0], {data + 1, size - 1}); });
  return 0;
}
