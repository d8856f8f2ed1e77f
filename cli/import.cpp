#include "cli/commands.h"
#include "shop/text.h"
#include "study/import/log_import.h"

namespace takt::cli {
namespace {

ImportOptions import_options(const ImportArguments& arguments) {
  ImportOptions options{.infers_waits = !arguments.no_waits,
                        .keeps_machines = arguments.keep_machines};
  for (const std::string_view given : arguments.shifts) {
    const std::size_t equals = given.rfind('=');
    const bool names_machine = equals != std::string_view::npos;
    std::vector<std::string>& shifts =
        options.shifts[std::string(names_machine ? trim(given.substr(0, equals)) : "")];
    const std::string_view shift = trim(names_machine ? given.substr(equals + 1) : given);
    if (shift != "none") shifts.emplace_back(shift);
  }
  return options;
}

}  // namespace

int import_log(const ImportArguments& arguments) {
  const std::string zone = arguments.time_zone.empty()
                               ? ""
                               : read_zone(option_value("--time-zone", arguments.time_zone));
  const ImportedLog log = import_production_log(arguments.file, arguments.sheet.settings(), zone,
                                                import_options(arguments));
  print_notes(log.report());
  if (!arguments.out.empty()) log.save(arguments.out);
  print(arguments.json ? log.json() : log.yaml);
  return kDone;
}

}  // namespace takt::cli
