#include "formats/columns/sheet_settings.h"

#include "formats/values.h"

namespace takt {

std::optional<RowStatus> SheetSettings::status_of(std::string_view cell) const {
  if (!statuses.empty()) {
    if (const auto named = statuses.find(fold_word(cell)); named != statuses.end())
      return named->second;
  }
  return takt::status_of(cell);
}

SheetSettings SheetSettings::read(const DocumentNode* node, DateOrder date_order) {
  SheetSettings settings{.date_order = date_order};
  if (node == nullptr) return settings;
  const Fields fields(*node, "the spreadsheet's settings",
                      {"sheet", "encoding", "decimal", "columns", "hidden_rows", "priority_order",
                       "duration_unit", "statuses"});
  if (const DocumentNode* sheet = fields.find("sheet")) settings.sheet = sheet->text();
  if (const DocumentNode* encoding = fields.find("encoding")) {
    settings.encoding = encoding->text();
    if (settings.encoding.find('/') != std::string::npos)
      throw encoding->bad_value("write a name such as windows-1251");
  }
  if (const DocumentNode* mark = fields.find("decimal"))
    settings.decimal = read_word(*mark, {"point", "comma"}) == 0 ? '.' : ',';
  if (const DocumentNode* columns = fields.find("columns")) {
    for (const DocumentNode& entry : columns->entries()) settings.columns[entry.key] = entry.text();
  }
  if (const DocumentNode* hidden = fields.find("hidden_rows")) {
    settings.skips_hidden_rows = read_word(*hidden, {"keep", "skip"}) == 1;
    settings.is_hidden_rows_set = true;
  }
  if (const DocumentNode* order = fields.find("priority_order"))
    settings.priority_order =
        static_cast<PriorityOrder>(read_word(*order, {"lowest-first", "highest-first"}));
  if (const DocumentNode* unit = fields.find("duration_unit"))
    settings.duration_unit =
        static_cast<TimeUnit>(read_word(*unit, {"second", "minute", "hour", "day"}));
  if (const DocumentNode* statuses = fields.find("statuses")) {
    for (const DocumentNode& entry : statuses->entries())
      settings.statuses[fold_word(entry.key)] =
          read_word(entry, {"open", "closed"}) == 0 ? RowStatus::open : RowStatus::finished;
  }
  return settings;
}

}  // namespace takt
