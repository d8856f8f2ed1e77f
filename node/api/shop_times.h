#pragma once

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads the times in requests to a running shop, from the command line, the API or an order list.
//
// Other programs write dates as bare numbers, which a scenario's readers would take for a count of
// time units. So these functions read 20261230 as a date where it can be nothing else, and refuse
// a Unix time. A number with a unit is always a shop time. They throw `InputError`.
namespace takt {

/// Like `read_due`.
Time read_shop_due(const DocumentNode& node, const Scenario& calendar);
/// Like `read_time`.
Duration read_shop_duration(const DocumentNode& node, const Scenario& calendar);
/// Reads a period that is not empty, and cuts off what is before time 0. An end that is null is
/// open. If `to` is a date with no time of day, the period includes that day.
Interval read_shop_window(const DocumentNode* from, const DocumentNode* to,
                          const Scenario& calendar);

/// Returns `node`, or a copy with its date written out, for a reader that does not know this rule.
DocumentNode with_plain_date(DocumentNode node, const Scenario& calendar);

}  // namespace takt
