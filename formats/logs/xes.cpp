#include "formats/logs/xes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formats/sheets/unpacker.h"
#include "formats/text_file.h"
#include "formats/xml.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Whether the first element in `start`, the start of a file in UTF-8 or UTF-16, is `log`.
bool starts_like_xes(std::string_view start) {
  std::string text(start);
  std::erase_if(text, [](signed char c) { return c <= 0; });
  for (std::string_view rest = trim(text); rest.starts_with('<');) {
    if (!rest.starts_with("<?") && !rest.starts_with("<!")) {
      const std::string_view tag = rest.substr(0, rest.find_first_of(" \t\r\n/>"));
      return tag == "<log" || tag.ends_with(":log");
    }
    const std::string_view closing = rest.starts_with("<!--") ? "-->" : ">";
    const std::size_t end = rest.find(closing);
    if (end == std::string_view::npos) break;
    rest = trim(rest.substr(end + closing.size()));
  }
  return false;
}

/// Collects the attributes of traces and events. The columns are known only at the end of the file.
class XesEvents {
 public:
  explicit XesEvents(std::string path) : path_(std::move(path)) {}

  void open(const XmlTag& tag, int line) {
    const Scope parent = scopes_.back();
    if (scopes_.size() == 1) return scopes_.push_back(Scope::log);
    if (tag.name == "trace" && parent == Scope::log) {
      traces_.push_back(trace_values_.size());
      scopes_.push_back(Scope::trace);
    } else if (tag.name == "event" && (parent == Scope::log || parent == Scope::trace)) {
      events_.push_back({event_values_.size(), parent == Scope::trace ? traces_.size() : 0, line});
      scopes_.push_back(Scope::event);
    } else {
      if (parent == Scope::trace) add(trace_values_, "case:", tag);
      if (parent == Scope::event) add(event_values_, "", tag);
      scopes_.push_back(Scope::other);
    }
    if (traces_.size() + events_.size() + trace_values_.size() + event_values_.size() >
            kMaxCells / 2 ||
        text_.size() > kMaxFileBytes)
      throw XmlError(fmt::format("has over {} elements, or {} MiB of values", kMaxCells / 2,
                                 kMaxFileBytes >> 20U));
  }

  void close() { scopes_.pop_back(); }

  Sheet sheet() const {
    if (events_.empty())
      throw InputError({path_}, "the XES file has no events; export a log with traces and events");
    Sheet sheet(path_);
    std::vector<std::string> headings(columns_.size());
    for (const auto& [key, column] : columns_) headings[column] = key;
    sheet.add(headings, 1);

    std::vector<std::string> of_trace(columns_.size());
    std::unordered_map<std::string, std::size_t> name_uses;
    bool has_renamed = false;
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < events_.size(); ++i) {
      if (i == 0 || events_[i].trace != events_[i - 1].trace) {
        fill_trace(of_trace, events_[i].trace);
        std::string& name = of_trace.front();
        if (const std::size_t uses = ++name_uses[name]; uses > 1 && !name.empty()) {
          name += fmt::format(" ({})", uses);
          if (!std::exchange(has_renamed, true))
            sheet.add_note(
                fmt::format("traces with the same name are separate orders, numbered in brackets "
                            "(first {} in line {})",
                            quote(name), events_[i].line));
        }
      }
      cells = of_trace;
      fill(cells, event_values_, events_[i].first_value,
           i + 1 < events_.size() ? events_[i + 1].first_value : event_values_.size());
      sheet.add(cells, events_[i].line);
    }
    return sheet;
  }

 private:
  enum class Scope : std::uint8_t { log, trace, event, other };
  /// A piece of `text_`.
  struct Value {
    std::uint32_t column;
    std::uint32_t start;
    std::uint32_t length;
  };
  struct Event {
    std::size_t first_value;
    /// Counted from 1. It is 0 for an event outside any trace.
    std::size_t trace;
    int line;
  };

  void add(std::vector<Value>& values, std::string_view prefix, const XmlTag& tag) {
    const std::string_view value = trim(tag["value"]);
    // OpenXES writes "__INVALID__" for an attribute that has no value.
    if (value.empty() || value == "__INVALID__" || tag["key"].empty()) return;
    key_.assign(prefix).append(tag["key"]);
    const auto column = columns_.try_emplace(key_, columns_.size()).first->second;
    if (columns_.size() > kMaxXesKeys)
      throw XmlError(fmt::format("has over {} different keys", kMaxXesKeys));
    values.push_back({static_cast<std::uint32_t>(column), static_cast<std::uint32_t>(text_.size()),
                      static_cast<std::uint32_t>(value.size())});
    text_ += value;
  }

  void fill(std::vector<std::string>& cells, const std::vector<Value>& values, std::size_t from,
            std::size_t to) const {
    for (std::size_t i = from; i < to; ++i)
      cells[values[i].column].assign(text_, values[i].start, values[i].length);
  }

  /// A trace need not have a name, so its number stands in.
  void fill_trace(std::vector<std::string>& cells, std::size_t trace) const {
    for (std::string& cell : cells) cell.clear();
    if (trace == 0) return;
    cells.front() = fmt::format("trace {}", trace);
    fill(cells, trace_values_, traces_[trace - 1],
         trace < traces_.size() ? traces_[trace] : trace_values_.size());
  }

  std::string path_;
  std::vector<Scope> scopes_{Scope::other};
  std::map<std::string, std::size_t> columns_{{std::string(kXesTraceHeading), 0}};
  std::string key_;
  std::string text_;
  std::vector<Value> trace_values_;
  std::vector<Value> event_values_;
  /// The first value of each trace.
  std::vector<std::size_t> traces_;
  std::vector<Event> events_;
};

}  // namespace

std::optional<Sheet> read_xes(std::string_view bytes, const std::string& path) {
  Unpacker file(bytes, path, kMaxXesBytes);
  std::string_view piece = file.next();
  if (!starts_like_xes(piece)) return std::nullopt;

  XesEvents events(path);
  XmlReader reader;
  XmlParser parser(reader);
  reader.open = [&](const XmlTag& tag) { events.open(tag, parser.line()); };
  reader.close = [&](std::string_view /*name*/, const std::string& /*text*/) { events.close(); };
  try {
    for (; !piece.empty(); piece = file.next()) parser.feed(piece);
    parser.feed({});
  } catch (const XmlError& error) {
    throw InputError({path, parser.line()},
                     fmt::format("the XES file {}; export it again, or as CSV", error.what()));
  }
  return events.sheet();
}

}  // namespace takt
