#include "cli/trace_option.h"

#include <filesystem>
#include <system_error>

#include "node/storage/state_directory.h"
#include "report/outputs.h"

namespace takt::cli {
namespace {

namespace fs = std::filesystem;

/// A shop's configuration, and the keys, settings and journals of its agents.
void add_files_of_state(const fs::path& state, std::vector<std::string>& files) {
  files.push_back(state / StateDirectory::kClusterConfig);
  std::error_code ignored;
  for (const fs::directory_entry& node : fs::directory_iterator(state, ignored)) {
    for (const fs::directory_entry& file : fs::directory_iterator(node, ignored))
      files.push_back(file.path());
  }
}

/// Whether `file` would be in `directory` or in one of its parents, none of which need exist.
bool is_along(const fs::path& file, const fs::path& directory) {
  const auto normal = [](const fs::path& path) { return fs::absolute(path).lexically_normal(); };
  return (normal(directory) / "").string().starts_with((normal(file).parent_path() / "").string());
}

}  // namespace

std::unique_ptr<Tracer> open_trace(const RunArguments& arguments, const Scenario& scenario) {
  if (arguments.trace.empty()) return nullptr;
  TraceOptions options{
      arguments.trace, trace_format_named(arguments.trace_format, {"--trace-format"}), {"--trace"}};
  if (!arguments.state.empty()) add_files_of_state(arguments.state, options.other_files);
  if (!arguments.out.empty()) {
    for (const std::string& name : names_of_outputs())
      options.other_files.push_back(fs::path(arguments.out) / name);
    std::error_code ignored;
    if (is_along(arguments.trace, arguments.out)) fs::create_directories(arguments.out, ignored);
  }
  return std::make_unique<Tracer>(scenario, options);
}

}  // namespace takt::cli
