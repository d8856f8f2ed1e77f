#include "formats/columns/vocabulary_words.h"

#include <array>

// The labels and technical names that other systems use. docs/columns.md says where each system's
// words come from. A heading that qualifiers can build, such as "Machine No.", is not listed.
namespace takt::words {
namespace {

constexpr Meaning heading(Field field, int rank, Tables tables = Tables::both) {
  return {Topic::heading, static_cast<int>(field), rank, tables};
}
constexpr Meaning in_list(Field field, int rank) {
  return heading(field, rank, Tables::lists);
}
constexpr Meaning in_log(Field field, int rank) {
  return heading(field, rank, Tables::logs);
}
constexpr Meaning qualifier(Qualifier value) {
  return {Topic::qualifier, static_cast<int>(value)};
}
constexpr Meaning status(RowStatus value) {
  return {Topic::status, static_cast<int>(value)};
}
constexpr Meaning status_code(RowStatus value, int rank) {
  return {Topic::status_code, static_cast<int>(value), rank};
}
constexpr Meaning event(Lifecycle value) {
  return {Topic::lifecycle, static_cast<int>(value)};
}
constexpr Meaning unit(TimeUnit value) {
  return {Topic::unit, static_cast<int>(value)};
}

// clang-format off
constexpr auto kRows = std::to_array<Row>({
    // The headings of the first release, folded, and in its order of preference.
    {in_list(Field::order, 5), kFirstRelease, "id"},
    {in_list(Field::order, 2), kFirstRelease, "orderid|orderno|ordernumber|ordernr|ordernum|order"},
    {in_list(Field::order, 1), kFirstRelease,
     "workorder|workorderno|workordernumber|workorderid|wo|wono|productionorder|job|jobid|jobno|"
     "jobnumber"},
    {in_list(Field::order, 4), kFirstRelease, "salesorder"},
    {in_list(Field::order, 2), kFirstRelease,
     "auftrag|auftragsnr|auftragsnummer|commande|pedido|ordine"},
    {in_list(Field::order, 5), kFirstRelease, "no|nr|number"},
    {in_log(Field::order, 2), kFirstRelease,
     "order|orderid|orderno|ordernumber|ordernr|workorder|workorderid|workorderno|"
     "workordernumber|wo|productionorder"},
    {in_log(Field::order, 1), kFirstRelease, "caseid|case|caseconceptname"},
    {in_log(Field::order, 3), kFirstRelease, "job|jobid|jobno|jobnumber"},
    {in_log(Field::order, 4), kFirstRelease, "lot|lotid|batch|batchid"},
    {in_log(Field::order, 2), kFirstRelease, "auftrag|auftragsnr|auftragsnummer"},
    {in_log(Field::order, 6), kFirstRelease, "id"},
    {heading(Field::product, 2), kFirstRelease,
     "product|productname|productid|productcode|productno|productnumber|item|itemno|itemnumber|"
     "itemcode|itemid|part|partno|partnumber|partid|partname|article|articleno|material|"
     "materialno|sku"},
    {heading(Field::product, 3), kFirstRelease, "partdesc|partdescription|casepartdesc"},
    {heading(Field::product, 2), kFirstRelease,
     "produkt|artikel|artikelnr|artikelnummer|produit|producto|prodotto"},
    {heading(Field::quantity, 2), kFirstRelease,
     "quantity|qty|orderquantity|orderqty|workorderqty|workorderquantity|caseworkorderqty|"
     "qtyordered|quantityordered"},
    {heading(Field::quantity, 4), kFirstRelease, "lotsize|batchsize|pieces|pcs|units"},
    {heading(Field::quantity, 2), kFirstRelease,
     "menge|anzahl|stück|stückzahl|quantité|qté|cantidad|quantità"},
    {heading(Field::due, 1), kFirstRelease,
     "due|duedate|duedatetime|duetime|dueby|dueon|dueat|datedue|deadline"},
    {heading(Field::due, 2), kFirstRelease,
     "deliverydate|delivery|requireddate|requiredby|needby|needbydate|needdate|promisedate|"
     "promiseddate"},
    {heading(Field::due, 3), kFirstRelease, "shipdate"},
    {heading(Field::due, 2), kFirstRelease,
     "liefertermin|lieferdatum|termin|fällig|fälligkeit|échéance|datedelivraison|fechadeentrega|"
     "scadenza"},
    {in_list(Field::arrival, 1), kFirstRelease, "arrival|arrivaldate|arrivaltime|arrives"},
    {in_list(Field::arrival, 2), kFirstRelease,
     "release|releasedate|releasetime|released|earlieststart"},
    {in_list(Field::arrival, 3), kFirstRelease, "start|startdate"},
    {in_list(Field::arrival, 4), kFirstRelease, "orderdate|received|datereceived|eingang"},
    {in_list(Field::arrival, 2), kFirstRelease, "freigabe"},
    {in_list(Field::early_cost, 1), kFirstRelease, "earlycost|earlinesscost|earlypenalty"},
    {in_list(Field::late_cost, 1), kFirstRelease,
     "latecost|tardinesscost|latenesscost|latepenalty"},
    {in_list(Field::reject_cost, 1), kFirstRelease, "rejectcost|scrapcost"},
    {in_list(Field::done, 1), kFirstRelease, "done"},
    {in_log(Field::activity, 1), kFirstRelease, "activity|activityname"},
    {in_log(Field::activity, 2), kFirstRelease, "operation|operationname|conceptname"},
    {in_log(Field::activity, 3), kFirstRelease,
     "task|process|processstep|step|stage|op|operationno"},
    {in_log(Field::activity, 2), kFirstRelease, "arbeitsgang|vorgang"},
    {in_log(Field::machine, 1), kFirstRelease, "machine|machineid|machinename|machineno"},
    {in_log(Field::machine, 3), kFirstRelease, "resource|resourceid|orgresource"},
    {in_log(Field::work_centre, 1), kFirstRelease, "workcenter|workcentre"},
    {in_log(Field::machine, 2), kFirstRelease, "workstation|station|equipment"},
    {in_log(Field::machine, 1), kFirstRelease, "maschine"},
    {in_log(Field::work_centre, 1), kFirstRelease, "arbeitsplatz"},
    {in_log(Field::start, 2), kFirstRelease, "start|starttime|starttimestamp|startdatetime"},
    {in_log(Field::start, 0), kFirstRelease, "actualstart"},
    {in_log(Field::start, 2), kFirstRelease,
     "started|startedat|startdate|begin|begintime|beginn|from"},
    {in_log(Field::end, 2), kFirstRelease,
     "end|endtime|endtimestamp|enddatetime|completetimestamp|completetime|completiontime"},
    {in_log(Field::end, 0), kFirstRelease, "actualend|actualfinish"},
    {in_log(Field::end, 2), kFirstRelease,
     "finish|finishtime|finished|finishedat|ended|endedat|complete|completedat|enddate|"
     "finishdate|stop|stoptime|completed"},
    {in_log(Field::timestamp, 1), kFirstRelease, "timetimestamp"},
    {in_log(Field::end, 2), kFirstRelease, "ende|to"},

    // Words that go before or after a heading.
    {qualifier(Qualifier::actual), kGeneral,
     "Actual|Act|Real|Effective|Confirmed|Ist|Tatsächlich|Tatsächlicher|Tatsächliches|réel|"
     "réelle|reale|effettivo|effettiva|werkelijk|werkelijke|faktisk|rzeczywisty|rzeczywista|"
     "skutečný|факт|фактическое|фактическая|实际|實際|実績"},
    {qualifier(Qualifier::planned), kGeneral,
     "Planned|Plan|Scheduled|Sched|Expected|Estimated|Est|Target|Standard|Std|Requested|"
     "Required|Soll|Geplant|Geplanter|Geplantes|Geplante|prévu|prévue|planifié|planifiée|"
     "previsto|prevista|planificado|planificada|planejado|planejada|pianificato|pianificata|"
     "gepland|geplande|planerad|planowany|planowana|plánovaný|план|плановое|плановая|计划|計劃|"
     "予定|計画"},
    {qualifier(Qualifier::code), kGeneral,
     "No|Nr|Nbr|Num|Number|ID|Code|Key|Ref|Reference|Internal Reference|Nummer|N°|Nº|N° de|"
     "Nº de|Numéro|Numéro de|Número|Número de|Número do|Número da|Codice|Cod|Código|Código de|"
     "Código do|Référence|Numer|Kod|Číslo|Номер|Код|№|号|编号|编码|代码|編號|番号|コード"},
    {qualifier(Qualifier::name), kGeneral,
     "Name|Display Name|Description|Descr|Desc|Text|Short Text|Bezeichnung|Beschreibung|"
     "Kurztext|Nom|Nom du|Nom de|Désignation|Libellé|Nombre|Nombre de|Nombre del|Descripción|"
     "Nome|Descrizione|Descrição|Naam|Omschrijving|Namn|Nazwa|Název|Название|Наименование|名称|"
     "名稱|名"},
    {qualifier(Qualifier::day), kGeneral,
     "Date|Dt|Day|On|At|Timestamp|Date Time|TS|UTC|Local|Datum|Termin|Zeitpunkt|Date de|Date du|"
     "Date d|Fecha|Fecha de|Data|Data di|Data de|Dato|Päivä|Дата|日期|日|日時"},
    {qualifier(Qualifier::clock), kGeneral,
     "Time|Time of Day|Clock|Zeit|Uhrzeit|Heure|Heure de|Hora|Hora de|Ora|Ora di|Tijd|Tid|Aika|"
     "Czas|Godzina|Čas|Время|时间|時間|時刻"},
    {qualifier(Qualifier::order), kGeneral,
     "Order|Order Lines|Order Line|Work Order|WO|Job|Production|Prod|Production Order|"
     "Prod Order|Mfg Order|Manufacturing Order|MO|Sales|SO|Item|Part|Product|Line|Case|Auftrags|"
     "Auftrag|Fertigungs|订单|工单"},
    {qualifier(Qualifier::order), kSap, "AUFK|AFKO|AFPO|CAUFV|VBAK|VBAP|VBEP"},
    {qualifier(Qualifier::operation), kGeneral,
     "Operation|Oper|Op|Activity|Task|Step|Event|Work|Process|Processing|Execution|Executn|"
     "Exectn|Confirmation|Vorgangs|Vorgang|工序"},
    {qualifier(Qualifier::operation), kSap, "AFRU|AFVC|AFVV"},

    // Orders and their lines. In Odoo, a work order is one operation of a manufacturing order.
    {in_log(Field::order, 0), kOdoo,
     "Manufacturing Order|production_id|Fertigungsauftrag|Ordre de fabrication|"
     "Orden de fabricación|Orden de producción|Ordine di produzione|Ordem de produção|"
     "Productieorder|制造订单|製造オーダ"},
    {heading(Field::order, 1), kGeneral,
     "Manufacturing Order|MO|Mfg Order|Shop Order|Works Order|Process Order|Job Order|"
     "Fertigungsauftrag|Produktionsauftrag|Betriebsauftrag|Werkauftrag|FA|Ordre de fabrication|"
     "OF|Orden de fabricación|Orden de producción|Orden de trabajo|Ordine di produzione|"
     "Ordine di lavoro|Commessa|ODP|Ordem de produção|Ordem de fabrico|Productieorder|Werkorder|"
     "Tillverkningsorder|Produktionsordre|Zlecenie produkcyjne|Výrobní příkaz|"
     "Заказ на производство|Производственный заказ|工单|工單|生产订单|生产工单|制造订单|"
     "製造指図|製造オーダー|指図|製番"},
    {heading(Field::order, 2), kGeneral,
     "Arbeitsauftrag|Ordre|Orden|Ordem|Encomenda|Opdracht|Ordernummer|Tilaus|Zlecenie|Zlecenia|"
     "Zamówienie|Zamówienia|Zakázka|Zakázky|Objednávka|Rendelés|Sipariş|Заказ|Заказа|订单|訂單|"
     "注文|受注|オーダー"},
    {heading(Field::order, 4), kGeneral,
     "SO|Customer Order|Sales Document|Kundenauftrag|Verkaufsbeleg|Document No.|Belegnr."},
    {in_log(Field::order, 4), kGeneral, "Charge|Los|Lote|Lotto|Партия|批次|ロット"},
    {heading(Field::order, 5), kGeneral,
     "PO|Purchase Order|Serial No|Ticket|Traveler|Nummer|Numéro|Número|Номер|№|编号|番号"},
    {heading(Field::order, 4), kOdoo | kFrepple,
     "Reference|Order Reference|Referenz|Référence|Referencia|Riferimento|Referentie"},
    {heading(Field::order, 6), kErpNext | kOdoo | kFrepple, "Name"},
    {in_list(Field::order, 7), kOdoo, "External ID"},
    {in_log(Field::order, 5), kErpNext, "Job Card|parent"},
    {heading(Field::order, 1), kSap, "AUFNR|Manufacturing Order Number"},
    {heading(Field::order, 4), kSap, "VBELN|KDAUF"},
    {heading(Field::order, 1), kBusinessCentral, "Prod. Order No.|FA-Nr."},
    {heading(Field::order, 1), kFinanceAndOperations, "ProdId|Production Order Number"},
    {heading(Field::order, 3), kFinanceAndOperations, "Production"},
    {in_log(Field::order, 1), kProcessMining,
     "Case Key|Trace|Trace ID|Process Instance|Process Instance ID|Fall|Fall-ID"},
    {in_list(Field::line, 2), kGeneral,
     "Line|Line Item|Position|Pos|Zeile|Zeilennr.|Ligne|Poste|Línea|Posición|Riga|Posizione|"
     "Linha|Regel|Rad|Pozycja|Позиция|Строка|行号|行番号|明細"},
    {in_list(Field::line, 2), kSap | kFinanceAndOperations,
     "POSNR|KDPOS|Sales Document Item|Sales Order Item|LineNum"},
    {in_list(Field::line, 6), kSap | kErpNext, "Item|Item No|Order Item|idx"},

    // Products
    {heading(Field::product, 1), kErpNext,
     "Item To Manufacture|production_item|Final Product|Finished Good"},
    {heading(Field::product, 2), kOdoo, "Product Variant|product_tmpl_id|Product Template"},
    {heading(Field::product, 2), kSap, "MATNR|PLNBEZ|Materialnummer"},
    {heading(Field::product, 3), kSap, "MAKTX|Materialkurztext"},
    {heading(Field::product, 3), kBusinessCentral, "Source No.|Herkunftsnr."},
    {heading(Field::product, 2), kGeneral,
     "Erzeugnis|Teil|Teilenummer|Sachnummer|Pièce|Artículo|Pieza|Articolo|Produto|Artigo|Peça|"
     "Onderdeel|Vare|Tuote|Nimike|Wyrób|Towar|Produktu|Výrobek|Termék|Ürün|Продукт|Продукция|"
     "Изделие|Номенклатура|Товар|Артикул|Деталь|产品|產品|物料|品号|料号|品名|製品|品目|品番"},
    {heading(Field::product, 5), kGeneral, "Order Item|Model|Style|Assembly|Recipe"},
    {heading(Field::product, 8), kGeneral,
     "Description|Bezeichnung|Beschreibung|Désignation|Descripción|Descrizione|Наименование"},
    {in_list(Field::product, 9), kBusinessCentral | kGeneral,
     "No.|Nr.|Name|Reference|Référence|Referencia"},

    // Quantities
    {heading(Field::quantity, 1), kErpNext, "Qty To Manufacture|for_quantity"},
    {heading(Field::quantity, 1), kOdoo,
     "Quantity To Produce|product_qty|Original Production Quantity|qty_production"},
    {heading(Field::quantity, 3), kOdoo, "product_uom_qty"},
    {heading(Field::quantity, 1), kSap,
     "GAMNG|PSMNG|KWMENG|Target Quantity|Target Qty|Total Order Quantity|"
     "MfgOrderPlannedTotalQty|Auftragsmenge|Sollmenge|Gesamtmenge"},
    {heading(Field::quantity, 3), kSap, "MGVRG|Vorgangsmenge|Input Quantity"},
    {heading(Field::quantity, 1), kFinanceAndOperations, "QtySched|ScheduledQuantity"},
    {heading(Field::quantity, 2), kGeneral,
     "Total Qty|Total Quantity|Ordered|Ordered Qty|Ordered Quantity|Qty To Make|Qty To Produce|"
     "Qnty|Quant|Bestellmenge|Planmenge|Losgröße|Stueckzahl|Stk|Quantité à produire|Cant.|Q.tà|"
     "Quantidade|Qtd|Qtde|Aantal|Hoeveelheid|Antal|Antall|Määrä|Ilość|Množství|Mennyiség|Miktar|"
     "Количество|Кол-во|数量|數量|個数"},
    {heading(Field::quantity, 9), kGeneral, "Count|Amount|Volume|Size|Demand"},
    {in_list(Field::open_quantity, 1), kGeneral,
     "Open Qty|Open Quantity|Qty Open|Quantity Open|Remaining|Remaining Qty|Qty Remaining|"
     "Quantity Remaining|Outstanding Qty|Qty Outstanding|Balance Qty|Qty Left|Qty Due|"
     "Pending Qty|Offene Menge|Menge offen|Restmenge|Quantité restante|Reste à produire|"
     "Cantidad pendiente|Quantità residua|Quantidade pendente|Openstaand aantal|Restantal|"
     "Pozostała ilość|Остаток|剩余数量|未完成数量|残数|残数量"},
    {in_list(Field::open_quantity, 1), kBusinessCentral | kFinanceAndOperations,
     "Remaining Quantity|Outstanding Quantity|Report remainder as finished|"
     "RemainingReportAsFinishedQuantity|RemainInventPhysical|Deliver remainder"},
    {in_list(Field::open_quantity, 2), kOdoo | kErpNext,
     "qty_remaining|Quantity To Be Produced|Qty To Deliver"},
    {in_list(Field::open_quantity, 9), kGeneral, "Open|Balance|Outstanding|Backlog"},
    {heading(Field::made_quantity, 1), kErpNext | kOdoo | kFrepple,
     "Produced Qty|Manufactured Qty|Completed Qty|Quantity Produced|qty_produced|"
     "Completed Quantity|quantity_completed"},
    {heading(Field::made_quantity, 1), kSap,
     "LMNGA|IGMNG|Yield|Confirmed Yield|Yield Quantity|Confirmed Yield Quantity|Gutmenge|"
     "Rückgemeldete Gutmenge|Rückgemeldete Menge"},
    {heading(Field::made_quantity, 1), kBusinessCentral | kFinanceAndOperations,
     "Finished Quantity|Output Quantity|Good Quantity|QtyGood|Reported as finished|"
     "Fertig gestellte Menge"},
    {heading(Field::made_quantity, 2), kErpNext | kSap,
     "Total Completed Qty|Confirmed quantity (GMEIN)|Confirmed Yield Qty"},
    {heading(Field::made_quantity, 2), kGeneral,
     "Produced|Produced Quantity|Made|Qty Made|Made Qty|Qty Completed|Qty Complete|Qty Done|"
     "Done Qty|Quantity Done|Qty Finished|Finished Qty|Good Qty|Good Parts|Good Pieces|Qty Good|"
     "Good|Output|Output Qty|Actual Qty|Actual Quantity|Istmenge|Gefertigte Menge|"
     "Produzierte Menge|Quantité produite|Cantidad producida|Quantità prodotta|"
     "Quantidade produzida|Geproduceerd|Выпущено|Произведено|完工数量|已生产数量|完成数量|"
     "合格数量|完成数|良品数|実績数量"},
    {in_list(Field::made_quantity, 3), kErpNext | kOdoo | kSap | kBusinessCentral,
     "Delivered Qty|Delivered Quantity|qty_delivered|Delivery Quantity|Quantity Delivered|WEMNG|"
     "GWEMG|Gelieferte Menge|Quantity Shipped|Qty Shipped|Shipped Qty"},
    {heading(Field::made_quantity, 8), kGeneral, "Completed|Complete|Finished|Delivered|Shipped"},
    {heading(Field::made_quantity, 9), kSap, "Confirmed Quantity|Confirmed Qty"},
    {in_log(Field::scrap_quantity, 1), kGeneral,
     "Scrap|Scrap Qty|Scrap Quantity|Scrapped|Scrapped Qty|Qty Scrapped|Qty Scrap|Rejected|"
     "Rejected Qty|Qty Rejected|Rejects|Ausschuss|Ausschussmenge|Rebut|Desecho|Scarto|Refugo|"
     "Afkeur|Брак|报废数量|不良数"},
    {in_log(Field::scrap_quantity, 1), kErpNext | kSap | kFinanceAndOperations,
     "Process Loss Qty|XMNGA|IASMG|Confirmed Scrap|Error Quantity|QtyError"},

    // Status and priority
    {heading(Field::status, 2), kGeneral,
     "Status|Statut|Estado|Stato|Situação|Zustand|Tila|Stav|Állapot|Durum|Статус|Состояние|状态|"
     "狀態|状態|ステータス"},
    {heading(Field::status, 1), kSap | kFinanceAndOperations,
     "System Status|Systemstatus|STTXT|ProdStatus"},
    {heading(Field::status, 9), kSap | kGeneral,
     "Deletion flag|Löschvormerkung|OrderIsDeleted|OrderIsClosed|OrderIsTechnicallyCompleted|"
     "Reversed|STOKZ|Is Cancelled|Is Closed"},
    {heading(Field::status, 7), kOdoo | kSap | kGeneral,
     "State|État|Stage|User Status|Anwenderstatus"},
    {in_list(Field::priority, 1), kGeneral,
     "Priority|Prio|Urgency|Priorität|Prioritaet|Dringlichkeit|Priorité|Prioridad|Priorità|"
     "Prioridade|Prioriteit|Prioritet|Priorytet|Priorita|Приоритет|优先级|優先級|優先度|"
     "優先順位"},
    {in_list(Field::priority, 1), kSap | kFinanceAndOperations,
     "APRIO|LPRIO|Delivery Priority|ProdPrio"},
    {in_list(Field::priority, 9), kGeneral, "Rush|Urgent|Expedite|Rank"},

    // The dates of an order
    {in_list(Field::arrival, 3), kErpNext | kOdoo | kBusinessCentral,
     "Planned Start Date|date_planned_start|date_start|Starting Date|Starting Date-Time"},
    {in_list(Field::arrival, 5), kOdoo, "Scheduled Date"},
    {in_list(Field::arrival, 2), kSap,
     "GSTRP|MfgOrderPlannedStartDate|Basic Start|Basic Start Date|Eckstart|Eckstarttermin"},
    {in_list(Field::arrival, 4), kSap | kFinanceAndOperations,
     "GSTRS|Scheduled Start|Scheduled Start Date|Terminierter Start|SchedStart"},
    {in_list(Field::arrival, 3), kGeneral,
     "Start Time|Begin|Beginn|Starttermin|Début|Lancement|Inicio|Inizio|Aanvang|Rozpoczęcia|"
     "Zahájení|Начало|Начала|Запуск|开始|开工|開始|着手"},
    {in_list(Field::arrival, 2), kGeneral,
     "Not Before|Freigabetermin|Arrivée|Llegada|Arrivo|Chegada|Поступление|到达"},
    {in_list(Field::arrival, 4), kGeneral | kErpNext | kOdoo | kSap,
     "transaction_date|date_order|AUDAT|Auftragsdatum|Auftragseingang|Bestelldatum|"
     "Date de commande|Fecha de pedido|Fecha del pedido|Data ordine|Data do pedido|Orderdatum|"
     "Дата заказа|订单日期|下单日期|受注日|注文日"},
    {in_list(Field::arrival, 9), kGeneral, "Date|Available|Ready"},
    {in_log(Field::arrival, 2), kGeneral,
     "Arrival|Arrival Time|Release Time|Release|Released|Freigabe"},
    {in_log(Field::arrival, 9), kGeneral, "Order Date|Auftragsdatum"},
    {heading(Field::arrival_time, 1), kGeneral, "Arrival Time"},
    {heading(Field::arrival_time, 2), kGeneral | kSap,
     "Release Time|GSUZP|MfgOrderPlannedStartTime"},
    {in_list(Field::arrival_time, 3), kGeneral | kBusinessCentral, "Start Time|Starting Time"},
    {heading(Field::due, 2), kErpNext, "expected_delivery_date"},
    {heading(Field::due, 1), kErpNext, "Delivery Date (Items)|Delivery Date (Sales Order Item)"},
    {heading(Field::due, 1), kOdoo, "date_deadline|Frist"},
    {heading(Field::due, 2), kOdoo, "commitment_date"},
    {heading(Field::due, 2), kSap,
     "GLTRP|MfgOrderPlannedEndDate|Basic Finish|Basic Finish Date|Basic End Date|Eckende|"
     "Eckendtermin|EDATU|VDATU|Wunschlieferdatum"},
    {heading(Field::due, 2), kBusinessCentral | kFinanceAndOperations,
     "Promised Delivery Date|Confirmed Delivery Date|Confirmed Ship Date|DlvDate"},
    {heading(Field::due, 3), kBusinessCentral | kFinanceAndOperations,
     "Requested Delivery Date|Requested Ship Date|Requested Receipt Date"},
    {heading(Field::due, 4), kBusinessCentral,
     "Shipment Date|Planned Delivery Date|Warenausg.-Datum"},
    {heading(Field::due, 2), kGeneral,
     "Promised|Promise|Deliver By|Ship By|Finish By|Complete By|Need|Needed|Date Required|"
     "Requested Date|Request Date|Req Date|Target Date|Del Date|Deliv Date|Faellig|Faelligkeit|"
     "Fälligkeitsdatum|Fällig am|Wunschtermin|Kundentermin|Endtermin|Fertigstellungstermin|"
     "Bedarfstermin|Livraison|Délai|Date limite|Entrega|Vencimiento|Fecha límite|Plazo|Consegna|"
     "Prazo|Vencimento|Leverdatum|Levering|Vervaldatum|Leveransdatum|Leveringsdato|"
     "Toimituspäivä|Termin realizacji|Termin dostawy|Termín dodání|Határidő|Teslim tarihi|Срок|"
     "Срок поставки|Срок выполнения|Дата поставки|Дата отгрузки|交期|交货|交貨|截止|納期|納入|"
     "期限"},
    {in_list(Field::due, 5), kGeneral | kErpNext | kOdoo | kBusinessCentral | kFrepple,
     "End|Finish|Completion|Ending|Planned End Date|date_finished|date_planned_finished|Ende|"
     "Fin|Fine|Fim|Einde|Eind|Slut|Окончание|Окончания|结束|完工|完成|終了|完了"},
    {in_list(Field::due, 6), kSap | kFinanceAndOperations,
     "GLTRS|Scheduled Finish|Scheduled Finish Date|Terminiertes Ende|SchedEnd"},
    {in_list(Field::due, 9), kGeneral, "Date|Datum|Fecha|Data|Дата|日期|日付"},
    {heading(Field::due_time, 1), kGeneral, "Due Time"},
    {heading(Field::due_time, 2), kSap | kFinanceAndOperations,
     "GLUZP|Basic fin. time|MfgOrderPlannedEndTime|DlvTime"},

    // A bare "Time" belongs to the column of dates on its left.
    {in_list(Field::arrival_time, 5), kGeneral, "Time|Zeit|Uhrzeit|Heure|Hora|Ora|Tijd|Время"},
    {in_list(Field::due_time, 5), kGeneral, "Time|Zeit|Uhrzeit|Heure|Hora|Ora|Tijd|Время"},
    {in_log(Field::start_time, 5), kGeneral, "Time|Zeit|Uhrzeit|Heure|Hora|Ora|Tijd|Время"},
    {in_log(Field::end_time, 5), kGeneral, "Time|Zeit|Uhrzeit|Heure|Hora|Ora|Tijd|Время"},

    // Operations and resources
    {in_log(Field::activity, 2), kGeneral,
     "Operation Type|Arbeitsschritt|Arbeitsvorgang|Tätigkeit|Aktivität|Activité|Étape|Tâche|"
     "Operación|Actividad|Tarea|Operazione|Attività|Lavorazione|Fase|Operação|Atividade|Etapa|"
     "Bewerking|Activiteit|Työvaihe|Operacja|Czynność|Operace|Művelet|Операция|Операции|Этап|"
     "工序|活动|工程|作業"},
    {in_log(Field::activity, 1), kSap,
     "LTXA1|Operation Short Text|Kurztext Vorgang|Vorgangskurztext"},
    {in_log(Field::activity, 4), kOdoo,
     "Work Order|workorder_id|Arbeitsauftrag|Ordre de travail|Orden de trabajo|Ordine di lavoro|"
     "Ordem de trabalho|Werkorder|工单"},
    {in_log(Field::activity, 1), kProcessMining, "ACTIVITY_EN|Activity DE"},
    {in_log(Field::activity, 6), kProcessMining | kGeneral,
     "Event|Event Name|Action|Phase|Oper|Opr"},
    {in_log(Field::activity, 8), kGeneral | kOdoo | kBusinessCentral,
     "Name|Description|Short Text|Kurztext|Beschreibung"},
    {in_log(Field::step, 2), kGeneral,
     "Operation|Op|Oper|Opr|Operation No|Step|Process Step|Sequence|Seq|Routing Step|Vorgang|"
     "Arbeitsgang|AG|AVO|Operación|Operazione|Operação|Fase|Bewerking|Operacja|Операция|工序|"
     "工程|工順"},
    {in_log(Field::step, 1), kSap | kFinanceAndOperations,
     "VORNR|Operation/Activity|OprNum|Oper. No."},
    {in_log(Field::step, 7), kSap, "Activity|Task|Stage"},
    {in_log(Field::work_centre, 1), kGeneral | kOdoo | kSap | kBusinessCentral,
     "workcenter_id|ARBPL|Work Ctr|WC|Machine Group|Resource Group|Workstation Type|"
     "Maschinengruppe|Arbeitsplatzgruppe|Poste de travail|Poste de charge|Centre de charge|"
     "Centro de trabajo|Centro de producción|Puesto de trabajo|Centro di lavoro|"
     "Centro de trabalho|Werkplek|Werkcentrum|Produktionsgrupp|Gniazdo|Pracoviště|Рабочий центр|"
     "工作中心|作業区|ワークセンタ"},
    {in_log(Field::work_centre, 4), kGeneral | kSap,
     "ARBID|Cell|Work Cell|Line|Production Line|Linie"},
    {in_log(Field::work_centre, 8), kGeneral, "Department|Area|Abteilung"},
    {in_log(Field::machine, 1), kGeneral | kBusinessCentral,
     "Machine Center|Machine Centre|Mach|Maschinen|Anlage|Máquina|Macchina|Maskin|Kone|Maszyna|"
     "Stroj|Gép|Makine|Станок|Оборудование|设备|机器|机台|設備|機械|号機"},
    {in_log(Field::machine, 3), kGeneral | kFinanceAndOperations,
     "WrkCtrId|Asset|Tool|Device|Ressource|Betriebsmittel|Poste|Recurso|Equipo|Risorsa|"
     "Stanowisko|Zasób|Ресурс|资源|工位"},
    {in_log(Field::machine, 7), kGeneral | kErpNext | kOdoo | kSap,
     "Employee|Worker|Operator|User|Person|Performer|Originator|Agent|PERNR|Personnel Number|"
     "Mitarbeiter|Personalnummer|Werker|Opérateur|Employé|Operario|Empleado|Operatore|Operador|"
     "Medewerker|Сотрудник|Исполнитель|员工|操作员|作業者"},

    // The times of an operation. Rank 6 is for those that were only planned.
    {in_log(Field::start, 2), kGeneral | kBusinessCentral | kProcessMining,
     "Starting|Begun|Clock On|Track In|Log On|Clock In|Time In|Check In|Von|Anfang|Début|Inicio|"
     "Desde|Inizio|Aanvang|Van|Alku|Początek|Rozpoczęcie|Rozpoczęcia|Začátek|Zahájení|Начало|"
     "Начала|开始|开工|開始|着手"},
    {in_log(Field::end, 2), kGeneral | kBusinessCentral,
     "Ending|Completion|Until|Stopped|Clock Off|Track Out|Log Off|Clock Out|Time Out|Check Out|"
     "Bis|Endzeit|Fertig|Fin|Hasta|Fine|Fim|Término|Einde|Eind|Tot|Slut|Loppu|Koniec|"
     "Zakończenie|Zakończenia|Konec|Ukončení|Конец|Окончание|Окончания|结束|完工|完成|終了|完了"},
    {in_log(Field::start, 7), kGeneral, "In|On"},
    {in_log(Field::end, 7), kGeneral, "Out|Off"},
    {in_log(Field::start, 2), kGeneral, "In Time|Time On|Kommt"},
    {in_log(Field::end, 2), kGeneral, "Out Time|Time Off|Geht"},
    {in_log(Field::start_time, 2), kGeneral, "Start Time|Begin Time|Time In|Clock In"},
    {in_log(Field::end_time, 2), kGeneral,
     "End Time|Finish Time|Stop Time|Complete Time|Completion Time|Time Out|Clock Out|Endzeit"},
    {in_log(Field::start, -1), kErpNext | kSap, "From Time (Time Logs)|Confirmed Execution Start"},
    {in_log(Field::end, -1), kErpNext | kSap, "To Time (Time Logs)|Confirmed Execution End"},
    {in_log(Field::start, 5), kOdoo, "Planned Date"},
    {in_log(Field::start, 0), kSap, "ISDD|Execution Start|Start Durchführung"},
    {in_log(Field::start_time, 0), kSap, "ISDZ"},
    {in_log(Field::end, 0), kSap, "IEDD|Execution Finish|Execution End|Ende Durchführung"},
    {in_log(Field::end_time, 0), kSap, "IEDZ"},
    {in_log(Field::start, 6), kSap | kOdoo | kErpNext,
     "From Time (Scheduled Time Logs)|FSAVD|Earliest Start|Latest Start|Basic Start Date|"
     "Scheduled Date|date_planned_start"},
    {in_log(Field::start_time, 6), kSap, "FSAVZ"},
    {in_log(Field::end, 6), kSap | kOdoo | kErpNext,
     "To Time (Scheduled Time Logs)|FSEDD|Earliest Finish|Latest Finish|date_planned_finished"},
    {in_log(Field::end_time, 6), kSap, "FSEDZ"},
    {in_log(Field::date, 2), kGeneral,
     "Date|Day|Shift Date|Production Date|Datum|Tag|Jour|Fecha|Data|Dato|Päivä|Дата|日期|日付|"
     "作業日"},
    {in_log(Field::date, 4), kErpNext | kSap | kBusinessCentral,
     "Posting Date|BUDAT|Buchungsdatum"},
    {in_log(Field::timestamp, 1), kProcessMining,
     "Timestamp|Event Time|Date Time|Zeitstempel|Zeitpunkt|Horodatage|Marca de tiempo|时间戳|"
     "日時|タイムスタンプ"},
    {in_log(Field::timestamp, 4), kGeneral,
     "Time|TS|When|Date|Zeit|Uhrzeit|Datum|Heure|Hora|Fecha|Ora|Data|Tijd|Tid|Czas|Время|Дата|"
     "时间|時刻"},
    {in_log(Field::lifecycle, 1), kProcessMining,
     "lifecycle:transition|Lifecycle|Transition|Event Type|Registration Type"},
    {in_log(Field::lifecycle, 5), kGeneral,
     "Status|State|Event|Action|Type|Ereignis|Meldung|Meldeart|Statut|Événement|Estado|Evento|"
     "Stato|Событие|Статус|状态|事件"},
    {in_log(Field::instance, 1), kProcessMining,
     "concept:instance|Activity Instance|Activity Instance ID|Instance|Instance ID|handling_id"},
    {in_log(Field::duration, 0), kErpNext | kOdoo,
     "Actual Time|Actual Operation Time|Real Duration|Istzeit"},
    {in_log(Field::duration, 1), kErpNext, "Time In Mins"},
    {in_log(Field::duration, 2), kErpNext, "Total Time in Mins"},
    {in_log(Field::duration, 2), kGeneral,
     "Duration|Dauer (Std)|Zeit (Std)|Elapsed|Elapsed Time|Time Spent|Time Taken|"
     "Processing Time|Process Time|Work Time|Working Time|Dauer|Bearbeitungszeit|Arbeitszeit|"
     "Durée|Duración|Durata|Duração|Duur|Varaktighet|Kesto|Czas trwania|Trvání|Длительность|"
     "Продолжительность|时长|工时|所要時間|作業時間"},
    {in_log(Field::duration, 3), kGeneral | kBusinessCentral,
     "Run Time|Machine Time|Laufzeit|Maschinenzeit"},
    {in_log(Field::duration, 3), kGeneral,
     "Hours|Hrs|Minutes|Mins|Min|Seconds|Secs|Stunden|Minuten|Heures|Horas|Minutos|Ore|Minuti|"
     "Uren|Часы|Минуты|小时|分钟"},
    {in_log(Field::duration, 4), kGeneral,
     "Labor Hours|Labour Hours|Labor Time|Labour Time|Hours Worked"},
    {in_log(Field::duration, 5), kGeneral, "Time|Zeit|Temps|Tiempo|Tempo|Operation Time"},
    {in_log(Field::duration, 6), kErpNext | kOdoo,
     "Expected Time Required|time_required|Sollzeit|Vorgabezeit"},
    {qualifier(Qualifier::unit), kGeneral,
     "Hours|Hrs|H|Minutes|Mins|Min|Seconds|Secs|Sec|S|Days|in Hours|in Minutes|in Mins|in Min|"
     "in Seconds|Stunden|Minuten"},

    // Status words
    {status(RowStatus::open), kGeneral,
     "Open|New|Pending|Waiting|Queued|Active|Approved|Accepted|Firm|To Do|Backlog|Late|Overdue|"
     "Offen|Neu|Freigegeben|Geplant|Bestätigt|Ouvert|Ouverte|Planifié|Confirmé|Lancé|À faire|"
     "Abierto|Abierta|Pendiente|Confirmado|Planificado|Liberado|Liberada|Aperto|Confermato|"
     "Pianificato|Rilasciato|Aberto|Aberta|Pendente|Gepland|Bevestigd|Vrijgegeven|Öppen|Otwarte|"
     "Nowe|Открыт|Новый|Запланирован|Подтвержден|К выполнению|未开始|待生产|已下达|已确认|"
     "未着手"},
    {status(RowStatus::open), kErpNext,
     "Submitted|Not Started|Stock Reserved|Stock Partially Reserved|To Deliver and Bill|"
     "To Deliver|To Pay|Material Transferred|Partially Transferred"},
    {status(RowStatus::open), kOdoo,
     "Confirmed|Ready|Sales Order|sale|Waiting for another WO|Waiting for components|"
     "Waiting Another Operation|Blocked by another WO"},
    {status(RowStatus::open), kBusinessCentral | kFinanceAndOperations,
     "Planned|Firm Planned|Released|Created|Estimated|Scheduled|Open order|CostEstimated|"
     "Operations scheduled|Job scheduled|Backorder|Fest geplant"},
    {status(RowStatus::draft), kGeneral | kErpNext | kOdoo | kBusinessCentral | kFrepple,
     "Draft|Quotation|Quotation Sent|sent|Quote|Inquiry|Proposed|Simulated|Entwurf|Angebot|"
     "Simuliert|Brouillon|Devis|Borrador|Presupuesto|Bozza|Rascunho|Concept|Utkast|Szkic|"
     "Черновик|草稿|下書き|ドラフト"},
    {status(RowStatus::started), kGeneral | kErpNext | kOdoo | kFinanceAndOperations,
     "Started|StartUp|In Process|In Progress|progress|Work In Progress|WIP|Running|"
     "In Production|Partial|Partially Completed|Partially Delivered|Partly Delivered|"
     "Partially Confirmed|In Arbeit|In Bearbeitung|Begonnen|Gestartet|Teilrückgemeldet|En cours|"
     "En curso|En proceso|En progreso|In corso|In lavorazione|Em andamento|Em curso|"
     "In behandeling|In uitvoering|Pågår|W toku|В работе|Выполняется|进行中|生产中|進行中|"
     "作業中|仕掛中"},
    {status(RowStatus::on_hold), kGeneral | kErpNext,
     "On Hold|Hold|Held|Stopped|Paused|Suspended|Blocked|Gesperrt|Angehalten|Pausiert|Suspendu|"
     "Bloqué|En pause|En espera|Suspendido|Bloqueado|Sospeso|Suspenso|Geblokkeerd|Wstrzymane|"
     "Приостановлен|暂停|保留"},
    {status(RowStatus::finished), kGeneral | kErpNext | kOdoo | kBusinessCentral | kFinanceAndOperations | kFrepple,
     "Completed|Complete|Closed|Done|Finished|Ended|Reported as finished|ReportedFinished|"
     "To Close|To Bill|Delivered|Shipped|Invoiced|Fulfilled|Produced|Archived|"
     "Technically Completed|Abgeschlossen|Technisch abgeschlossen|Erledigt|Fertig|Beendet|"
     "Geschlossen|Geliefert|Rückgemeldet|Terminé|Terminée|Fait|Clôturé|Clôturée|Fermé|Soldé|"
     "Livré|Livrée|Terminado|Terminada|Hecho|Completado|Completada|Finalizado|Finalizada|"
     "Cerrado|Cerrada|Entregado|Completato|Completata|Chiuso|Chiusa|Evaso|Concluído|Concluída|"
     "Fechado|Encerrado|Encerrada|Gereed|Voltooid|Afgesloten|Gesloten|Klar|Avslutad|Valmis|"
     "Zakończone|Zamknięte|Dokončeno|Завершен|Завершено|Выполнен|Выполнено|Закрыт|Готово|完成|"
     "已完成|已完工|关闭|已关闭|完了|終了"},
    {status(RowStatus::cancelled), kGeneral | kErpNext | kOdoo | kFrepple,
     "Cancelled|Canceled|cancel|Void|Voided|Deleted|Rejected|Aborted|Withdrawn|Obsolete|"
     "Storniert|Storno|Abgebrochen|Gelöscht|Abgesagt|Annulé|Annulée|Cancelado|Cancelada|Anulado|"
     "Anulada|Annullato|Annullata|Geannuleerd|Makulerad|Annulleret|Peruttu|Anulowane|Zrušeno|"
     "Отменен|Отменено|取消|已取消|作废|キャンセル|中止"},
    {status_code(RowStatus::cancelled, 1), kSap, "DLFL|DLT|LÖVM|LOEVM|LÖKZ"},
    {status_code(RowStatus::finished, 2), kSap, "TECO|CLSD|DLV|CNF|TABG|ABGS|GLFT|RÜCK|RUECK"},
    {status_code(RowStatus::on_hold, 3), kSap, "LKD|SPER"},
    {status_code(RowStatus::started, 4), kSap, "PCNF|PDLV|TRÜC|TGLI"},
    {status_code(RowStatus::open, 5), kSap, "REL|PREL|CRTD|FREI|TFRE|EROF|ERÖF"},

    // Events
    {event(Lifecycle::start), kProcessMining | kGeneral,
     "start|started|begin|In Progress|Running|Beginn|Anfang|Gestartet|Début|Inicio|Inizio|"
     "Начало|开始|開始"},
    {event(Lifecycle::suspend), kProcessMining | kGeneral,
     "suspend|suspended|pause|paused|hold|On Hold|interrupt|interrupted|Unterbrechung|"
     "Unterbrochen|Pausa|Пауза|暂停|中断"},
    {event(Lifecycle::resume), kProcessMining | kGeneral,
     "resume|resumed|continue|restart|Fortsetzung|Reprise|继续|再開"},
    {event(Lifecycle::complete), kProcessMining | kGeneral,
     "complete|completed|end|ended|finish|finished|done|stop|Ende|Fertig|Beendet|Fin|Terminé|"
     "Fine|Fim|Конец|Окончание|结束|完成|終了|完了"},
    {event(Lifecycle::abort), kProcessMining | kGeneral,
     "ate_abort|pi_abort|abort|aborted|abort_activity|abort_case|withdraw|cancel|cancelled|"
     "canceled|Abbruch|Abgebrochen"},
    {event(Lifecycle::other), kProcessMining,
     "schedule|scheduled|assign|assigned|reassign|autoskip|manualskip|unknown"},

    // Priorities that are words
    {{Topic::urgency, -1}, kGeneral,
     "Low|Lowest|Very Low|Minor|Not urgent|Niedrig|Gering|Basse|Bas|Faible|Baja|Bassa|Baixa|"
     "Laag|Låg|Niski|Низкий|低"},
    {{Topic::urgency, 0}, kGeneral | kOdoo,
     "Normal|Medium|Med|Standard|Regular|Routine|Mittel|Normale|Moyenne|Media|Normaal|Normalny|"
     "Обычный|Средний|中|普通|通常"},
    {{Topic::urgency, 1}, kGeneral,
     "High|Important|Major|Hoch|Wichtig|Haute|Élevée|Alta|Hoog|Hög|Wysoki|Высокий|高"},
    {{Topic::urgency, 2}, kGeneral | kOdoo,
     "Urgent|Very urgent|Very High|Highest|Rush|Critical|Hot|Expedite|Emergency|ASAP|Dringend|"
     "Eilig|Eilauftrag|Sehr hoch|Urgente|Spoed|Pilne|Срочный|Срочно|紧急|加急|緊急|至急|特急"},

    // Units of time
    {unit(TimeUnit::second), kGeneral,
     "s|sec|secs|second|seconds|Sek|Sekunden|secondes|segundos|secondi|сек|секунды|秒"},
    {unit(TimeUnit::minute), kGeneral,
     "min|mins|minute|minutes|Minuten|minutos|minuti|мин|минуты|分|分钟"},
    {unit(TimeUnit::hour), kGeneral,
     "h|hr|hrs|hour|hours|Std|Stunden|heures|horas|ore|uur|uren|ч|час|часы|小时"},
    {unit(TimeUnit::day), kGeneral, "d|days|Tage|jours|días|giorni|dagen|дни|天"},

    // Other cells
    {{Topic::total}, kGeneral,
     "Total|Totals|Grand Total|Subtotal|Sum|Overall Result|Result|Summe|Gesamt|Gesamtsumme|"
     "Zwischensumme|Gesamtergebnis|Ergebnis|Total général|Sous-total|Somme|Total general|Suma|"
     "Totale|Totale complessivo|Subtotale|Total geral|Totaal|Eindtotaal|Subtotaal|Summa|Totalt|"
     "I alt|Yhteensä|Razem|Celkem|Összesen|Toplam|Итого|Всего|Итог|Общий итог|合计|总计|小计|"
     "合計|總計|総計|小計"},
    {{Topic::tick}, kGeneral, "X|Yes|Y|True|1|Ja|Oui|Sí|Sim|Да|是"},
    {{Topic::missing}, kGeneral,
     "N/A|NULL|None|nil|NaN|NaT|TBD|TBA|TBC|(blank)|(empty)|(leer)|н/д"},
    {{Topic::undated}, kGeneral,
     "ASAP|as soon as possible|urgent|rush|now|open|stock|on call|unknown|not set|no date|sofort|"
     "schnellstmöglich|offen|auf Abruf|dès que possible|lo antes posible|z.s.m."},
    {{Topic::unrelated}, kGeneral,
     "price|cost|amount|value|rate|tax|discount|total|weight|customer|phone|zip|postal|plant|"
     "year|week|revision|version|creat|modif|updat|chang|actual|invoice|print|Preis|Betrag|Wert|"
     "Gewicht|Kunde|Werk|erstellt|angelegt|geändert|prix|montant|client|precio|importe|prezzo|"
     "цена|сумма|单价|金额|単価|金額"},
    {{Topic::data_start}, kErpNext, "Start entering data below this line"},
});
// clang-format on

}  // namespace

std::span<const Row> all_rows() {
  return kRows;
}

}  // namespace takt::words
