#pragma once

#include <string_view>

// Common headings of the columns that both order lists and production logs have, in the form of
// `Column::headings`.
namespace takt::headings {

inline constexpr std::string_view kProduct =
    "product productname productid productcode productno productnumber item itemno itemnumber "
    "itemcode itemid part partno partnumber partid partname "
    "article articleno material materialno sku partdesc partdescription casepartdesc produkt "
    "artikel artikelnr artikelnummer produit producto prodotto";
inline constexpr std::string_view kQuantity =
    "quantity qty orderquantity orderqty workorderqty workorderquantity caseworkorderqty "
    "qtyordered quantityordered lotsize batchsize pieces pcs units "
    "menge anzahl stück stückzahl quantité qté cantidad quantità";
inline constexpr std::string_view kDue =
    "due duedate duedatetime duetime dueby dueon dueat datedue deadline deliverydate delivery "
    "requireddate requiredby needby needbydate needdate promisedate promiseddate shipdate "
    "liefertermin lieferdatum termin fällig fälligkeit échéance datedelivraison fechadeentrega "
    "scadenza";

}  // namespace takt::headings
