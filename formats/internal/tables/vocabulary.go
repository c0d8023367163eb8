package tables

// vocabulary gives the words of headings that stand for some concepts, in English, German, French, Spanish, Portuguese, Italian
// and Dutch. The words are in lower case and without accents. Plurals in -s, -e, -n and -en and compounds need no entry.
// Those without a concept say nothing about a column.
var vocabulary = map[string]string{
	"": "the of a an in at on for and or with is are be all our this today tomorrow incl excl ex vat approx est estimated expected planned avg ave average " +
		"mean typical assumed standard default net netto only optional deg degrees decimal dd wgs84 hh mm ss hhmm 24h goods product we it that which " +
		"monday tuesday wednesday thursday friday saturday " +
		"der die das den dem des im am an fur fuer und mit zu zum zur ca inkl durchschnitt schnitt durchschnittlich ø geplant uhr ware waren mwst " +
		"de du la le les d au aux pour et en sur ht env moy moyen moyenne prevu prevue estime estimee revient marchandise " +
		"el los las del para con iva medio media promedio previsto prevista estimado estimada aprox mercancia " +
		"o os as do da dos em com na mercadoria " +
		"il lo gli i di dei della delle degli dello al dal alla e ad stimato stimata merce " +
		"voor het een op te bij ter met gem gemiddeld btw",
	"per":   "per pro je par por p each apiece einzel unitaire unitario",
	"total": "total tot sum overall combined gesamt summe totale totaal totali",
	"not":   "not non kein keine nicht ohne pas sans sin sem nao senza geen niet without",
	"max":   "max most maximum maximal limit limite tope maxi maximo maxima massimo massima maximaal maximale hochst hoechst cap longest limiet legal",
	"min":   "minimum minimal mindest minimo minima minimaal minimale least",

	// Places and their names.
	"customer": "customer dealer retailer purchaser buyer stockist hotel practice property surname kaufer kommission nominativo negocio explotacion commerce cust client account acct acc consignee recipient company business shop store outlet branch pharmacy restaurant school farm pub venue patient " +
		"kunde kd empfanger empfaenger filiale firma markt apotheke betrieb destinataire magasin enseigne societe entreprise etablissement pharmacie " +
		"cliente clienti destinatario tienda empresa comercio establecimiento farmacia loja estabelecimento negozio azienda ditta ragione razon razao social sociale raison " +
		"klant afnemer winkel filiaal ontvanger bedrijf debiteur relatie",
	"place": "stop drop site location place point node destination visit call stopp standort stelle abladestelle ziel halt lieu arret chantier " +
		"parada punto puntos lugar ubicacion destino obra paragem paragens local ponto localizacao fermata fermate tappa tappe luogo destinazione cantiere punti locatie bestemming",
	"name":   "name description label title bezeichnung nom designation libelle nombre denominacion descripcion nome descricao descrizione denominazione naam omschrijving",
	"id":     "id code ref reference key kurzel kennung identifiant codigo cod referencia codice rif riferimento sigla kenmerk callsign",
	"number": "no nr num number n nummer numero nro seq pos lfd",
	"order": "order bon ordered bestellt commandee pedida ordinata besteld folio job ticket docket consignment shipment invoice po so auftrag auftrage bestell bestellung lieferschein ls sendung beleg commande cde bl bon facture " +
		"pedido albaran factura encomenda guia nf fatura ordine ordini ddt bolla fattura bestelling opdracht zending pakbon",
	"address": "address recapito addr street town locality city suburb postcode postal post zip state county country village anschrift adresse strasse str hausnummer plz ort stadt " +
		"rue ville commune cp direccion domicilio calle ciudad localidad poblacion municipio morada endereco rua cidade localidade bairro cep " +
		"indirizzo via citta comune localita adres straat huisnummer plaats woonplaats",
	"note": "note notes directions comment remark instruction instructions info memo message special bemerkung hinweis notiz notizen kommentar anmerkung remarque commentaire observation " +
		"consigne nota observacion observaciones comentario instrucciones obs observacao observacoes instrucoes annotazioni istruzioni osservazioni opmerking notitie bijzonderheden instructie",
	"contact": "contact rufnummer phone tel telephone mobile cell ph email mail telefon handy ansprechpartner kontakt portable telefono tfno tlf movil contacto telefone telemovel celular " +
		"contato cellulare referente contatto telefoon contactpersoon",
	"depot": "depot pakhuis warehouse dc hub base based yard hq plant factory lager zentrale betriebshof werk entrepot siege usine almacen bodega deposito nave fabrica sede " +
		"armazem cd galpao magazzino stabilimento magazijn distributiecentrum standplaats loods garage",
	"lat":      "lat latitude breite breitengrad latitud latitudine breedte breedtegraad",
	"lon":      "lon long lng longitude lange laenge langengrad laengengrad longitud longitudine lengte lengtegraad",
	"position": "position gps geo geog geogr coord coords coordinate geocode koordinate koord coordonnee coordenada coordinata posicion posicao posizione coordinaat coordinaten positie",

	// Times.
	"time":     "time clock zeit uhrzeit temps horaire tiempo horario horaria tempo orario oraria orari tijd tijdstip",
	"duration": "duration length dauer duree duracion duracao durata duur",
	"window": "window between avis avisiert avisierung promised agreed vereinbart zugesagt convenu acordado concordato afgesproken tw slot appointment booking booked requested fenster termin wunsch creneau creneaux plage fenetre tranche rdv souhaite souhaitee ventana franja tramo cita " +
		"janela faixa intervalo finestra fascia venster vak tijdvak blok gewenst gewenste",
	"from": "from origin origem origen after earliest start starts starting begin ready first leave leaves depart departs departure roll rollout out von ab fruhestens fruehestens fruheste frueheste fruhester " +
		"sortie arranque uitrijden beginn anfang abfahrt debut partir apres desde inicio inicial comienzo salida entrada saida partida inizio dalle partenza vanaf vroegst vroegste aanvang vertrek",
	"to": "to by before until till latest end ends finish due deadline last cutoff bis spatestens spaetestens spateste spaeteste spatester ende schluss fin avant jusqu jusqua tard " +
		"hasta antes final fim ate termino fine alle entro fino termine uiterlijk prazo plazo scadenza echeance frist feierabend curfew uiterste laatst laatste eind einde",
	"open":   "open opening offnet offnung oeffnung geoffnet ouverture ouvre abre apertura abertura funcionamento apre geopend",
	"close":  "close shut closing schliesst schliessung fermeture cierra cierre fecha fecho fechamento chiusura chiude sluit sluiting dicht",
	"accept": "accept receival eta receiving receipt arrive arrival annahme ankunft reception arrivee recepcion atencion llegada rececao recepcao recebimento atendimento chegada ricevimento arrivo ontvangst aankomst",
	"back":   "back home ruckkehr rueckkehr zuruck zurueck regreso regresso vuelta rientro terug terugkomst",
	"service": "service handover stopover ubergabe uebergabe verweil pose montaje montagem montaggio instalacion instalacao installazione plaatsing dump restock install installation assembly montage allowance fill pump pumping svc serv unload unloading offload offloading tip tipping dwell handling onsite entlade entladen entladung ablade abladen stand aufenthalt dechargement " +
		"depotage manutention servicio descarga servico permanencia servizio scarico sosta lossen losse",
	"service time": "lostijd losduur standzeit",
	"shift":        "shift quart duty work working workday schicht arbeit einsatz dienst travail amplitude poste jornada turno trabajo laboral trabalho expediente lavoro lavorative werktijd inzet",
	"shift day":    "werkdag arbeitstag",
	"day":          "day daily tag tages taglich taeglich jour journee journalier journaliere dia diario diaria giorno giornata giornaliero giornaliera giornaliere dag dagelijks",
	"period":       "week weekly month monthly year yearly annual annum woche monat monatlich jahr semaine mois mensuel annee annuel semana mes mensual mensal ano anual settimana mese mensile anno annuo maand jaar",
	"date":         "date datum data created entered placed received printed erfasst erstellt",
	"break":        "break lunch rest closed pause mittag geschlossen dejeuner repos ferme pausa descanso comida almuerzo cerrado almoco fechado pranzo chiuso pauze gesloten",
	"drive":        "drive driving travel fahr fahrzeit lenk reise conduite trajet conduccion conducao guida percorrenza rij rijtijd reis",
	"wait":         "wait waiting warte attente espera attesa wacht",
	"overtime":     "overtime extra uberstunden ueberstunden supplementaire straordinario straordinari overuren",
	"reload":       "reload reloading refill turnaround nachlade nachladen rechargement recarga ricarica herladen",

	// Loads.
	"delivery": "delivery deliveries deliver delivered deliv liefer lieferung liefern anliefer anlieferung zustell zustellung livraison livrer livre entrega entregar reparto " +
		"consegna consegne consegnare lever levering leveren aflever afleveren bezorg bezorging",
	"pickup": "pickup takeback haulaway removal soiled dirty schmutzig sucia sujo sporca vuil leeg lege consignes collect collection collected backhaul empties empty abhol abholung abholen leergut rucknahme ruecknahme retoure ramassage ramasse collecte collecter enlevement " +
		"reprise reprendre vide recogida recoger retirar retirada devolucion vacios vacias recolha recolher coleta coletar devolucao vazios vazias ritiro ritirare resi reso vuoti " +
		"ophalen ophaal afhalen emballage",
	"return":   "return returned returning retour retorno ritorno",
	"demand":   "demand bedarf demande demanda domanda vraag",
	"quantity": "quantity qty amount size menge quantite qte cantidad cant quantidade qtd qtde quantita qta hoeveelheid",
	"load":     "load loading cargo lade ladung laderaum chargement carga carico lading laad laadruimte",
	"charge":   "charge", // a load in French, and a cost in English
	"weight":   "weight wt wgt mass gewicht gew masse poids peso pesi",
	"volume":   "volume vol cube cubage volumen cubicaje cubagem inhoud",
	"gross":    "gross brutto brut bruto lordo",
	"capacity": "capacity capacities carry carries takes holds space spaces positions kapazitat kapazitaet fassungsvermogen platz platze plaetze capacite contenance emplacements " +
		"capacidad plazas huecos capacidade lotacao capacita capienza posti capaciteit plaatsen plekken",
	"capacity payload": "payload nutzlast zuladung tragkraft utile util portata laadvermogen draagvermogen cu",
	"penalty":          "penalty outsourcing outsource outsourced courier subcontract subcontractor carrier haulier instead spedition spediteur paketdienst fremdvergabe transporteur affretement traitance agencia mensajeria transportista transportadora terceiro corriere vettore koerier uitbesteden strafkosten strafe penalite penalizacion penalizacao multa penale penalita boete",

	// Vehicles and costs.
	"vehicle": "vehicle motor wagon fzg veh tanker tipper van truck lorry car ute rig fahrzeug fzg kfz lkw wagen transporter vehicule camion camionnette fourgon vehiculo furgoneta " +
		"veiculo viatura camiao caminhao carrinha veicolo mezzo automezzo furgone voertuig auto bus vrachtwagen",
	"vehicles": "vehicles vans trucks lorries utes fleet fahrzeuge fuhrpark flotte vehicules camions parc vehiculos camiones furgonetas flota veiculos viaturas frota " +
		"veicoli mezzi automezzi furgoni flotta voertuigen wagens wagenpark vloot",
	"type":   "type class category kind model make typ klasse art modell modele categorie marque tipo modelo categoria clase marca modello tipologia soort merk",
	"plate":  "plate reg rego registration licence license vrn vin kennzeichen immat immatriculation plaque matricula placa patente targa kenteken plaat schild",
	"driver": "driver team equipe crew labour labor fahrer personal chauffeur conducteur livreur conductor chofer repartidor motorista condutor autista conducente bestuurder",
	"count":  "count many nombre anzahl anz wieviel wieviele nb nbre nbr effectif combien cuantos cuantas quantos quantas quanti quante aantal hoeveel",
	"pieces": "units einheiten unites unidades uds unita eenheden",
	"available": "available avail availability owned own have usable ready verfugbar verfuegbar verfugbarkeit vorhanden bestand einsatzbereit disponible dispo disponibilite " +
		"disp disponibilidad disponivel disponiveis disponibile disponibili disponibilita beschikbaar inzetbaar",
	"allowed": "allowed impose imposee vorgeschrieben obligatorio obrigatorio obbligatorio verplicht mandatory permitted require required requirement need needed access restriction restricted suitable erlaubt zulassig zugelassen erforderlich notig benotigt nur " +
		"zufahrt autorise requis obligatoire necessaire besoin acces permitido requiere requerido necesita acceso restriccion requer precisa acesso restricao " +
		"ammessi ammesso consentiti richiesta richiesto accesso toegestaan nodig vereist toegang has hat fitted",
	"cost": "cost spend expense spesa spese despesa diaria flagfall starttarief price rate fee tariff wage pay salary kosten preis satz tarif lohn gebuhr cout prix taux salaire frais coste costo precio tarifa gasto importe " +
		"quota cuota pago paga sueldo salario stipendio verdienst custo preco valor taxa costi prezzo tariffa kost kostprijs prijs tarief loon",
	"fixed":      "fixed fix standby overhead bereitstellung einsatzpauschale flat standing startup setup callout hire rental rent dispatch use used usage grund miete fixe fijo fija alquiler fixo fixa aluguer fisso fissa fisse fissi noleggio vast vaste huur",
	"fixed cost": "pauschale forfait",
	"variable":   "variable var running operating variabel variabl variavel variabile variabili variabele",
	"fuel":       "fuel gas electricity strom energy diesel petrol kraftstoff sprit carburant gasoil gazole combustible combustivel gasoleo carburante gasolio brandstof",
	"upkeep cost": "maintenance maint repairs wear toll tolls insurance depreciation lease leasing wartung instandhaltung maut verschleiss versicherung abschreibung entretien peage " +
		"assurance mantenimiento peaje seguro manutencao portagens pedagio manutenzione pedaggi assicurazione onderhoud tol verzekering",
	"unit": "unit einheit unidad",
	"distance": "distance dist mileage strecke entfernung distanz kilometrique kilometrage distancia recorrido kilometraje quilometragem distanza distanze chilometrico " +
		"chilometraggio afstand",
	"range":  "range reichweite autonomie autonomia actieradius bereik",
	"speed":  "speed durchschnittstempo velocity geschwindigkeit geschw vitesse velocidad vel velocidade velocita snelheid",
	"route":  "route trip run round tour fahrt tournee trajet ruta viaje rota viagem giro viaggio percorso rit",
	"trips":  "trips runs rounds loads touren fahrten umlaufe tournees tours rotations voyages viajes vueltas viagens voltas giri viaggi ritten",
	"matrix": "matrix matrice matriz table tabelle",
	// A fleet's columns with these describe a vehicle, and limit no plan.
	"description": "axles axle achsen essieux ejes eixos assi seats sitze sitzplatze doors wheels emission euroklasse odometer odo tacho compteur cuentakilometros contachilometri tellerstand height hohe hauteur altura altezza hoogte width largeur ancho largura larghezza " +
		"longueur largo comprimento lunghezza gvw gvwr gvm mam zgg ptac mma pbt ptt tare tara leergewicht kerb curb purchase kaufpreis achat compra acquisto aanschaf " +
		"consumption verbrauch consommation conso consumo verbruik mpg battery akku batterie bateria batteria accu baujahr bouwjaar mot tuv itv apk",
	"settings": "setting settings parameter parameters params assumption assumptions rule rules general config constraints einstellung einstellungen vorgabe annahmen stammdaten " +
		"rahmendaten parametre hypothese reglage parametro parametri ajuste configuracion configuracao definicoes premissas impostazioni instellingen uitgangspunten",
}

// phrases mean something else than their words do.
var phrases = []string{
	" no later ", " latest ", " not later ", " latest ", " not after ", " latest ", " nicht nach ", " latest ", " pas apres ", " latest ", " niet na ", " latest ",
	" not before ", " earliest ", " no earlier ", " earliest ", " not earlier ", " earliest ", " nicht vor ", " earliest ", " pas avant ", " earliest ", " plus tot ", " earliest ",
	" no antes ", " earliest ", " nao antes ", " earliest ", " non prima ", " earliest ", " niet voor ", " earliest ", " plus tard ", " latest ", " than ", " ",
	" a c ", " account ", " q ta ", " quantity ", " clock in ", " start ", " clock out ", " finish ", " set up ", " service ", " on duty ", " start ", " off duty ", " finish ", " sign on ", " start ", " sign off ", " finish ", " knock off ", " finish ", " haul away ", " pickup ", " take back ", " pickup ", " take away ", " pickup ", " goods in ", " receiving ",
	" ouvre a ", " opening ", " ferme a ", " closing ", " abre a ", " opening ", " abre as ", " opening ", " apre alle ", " opening ", " partenza alle ", " start ",
	" r per ", " rand per ", " south north ", " lat ", " north south ", " lat ", " east west ", " lon ", " west east ", " lon ", " q li ", " quintali ", " dispatch time ", " start time ", " prise de ", " start ", " on the road ", " available ", " loaded by ", " start ", " ready by ", " start ", " away by ", " start ", " must be ", " ",
	" linge sale ", " soiled ", " drop off ", " delivery ", " pick up ", " pickup ", " ship to ", " customer ", " to deliver ", " delivery ", " to collect ", " pickup ", " to unload ", " unload ",
	" up to ", " max ", " on site ", " service ", " sur place ", " service ", " vor ort ", " service ", " how many ", " count ", " call out ", " callout ", " call sign ", " id ",
	" no of ", " count ", " number of ", " count ", " nr of ", " count ", " on hand ", " available ", " in service ", " available ", " in fleet ", " available ",
	" nombre de vehicules ", " count ", " clock on ", " start ", " clock off ", " finish ", " cut off ", " deadline ",
	" km stand ", " odometer ", " kilometerstand ", " odometer ", " distribution centre ", " depot ", " distribution center ", " depot ", " centro de distribuicao ", " depot ",
	" centro de distribucion ", " depot ", " zul gesamtgewicht ", " gvw ", " gross vehicle ", " gvw ", " punto vendita ", " customer ", " point de vente ", " customer ",
	" punto de venta ", " customer ", " raison sociale ", " customer ", " roll cages ", " cages ", " roll containers ", " cages ",
}

// endsOfWindow say "from" or "to" only as the last word above times. Elsewhere they are prepositions, or a van.
var endsOfWindow = map[string]string{
	"de": "from", "da": "from", "das": "from", "des": "from", "dal": "from", "van": "from", "na": "from",
	"a": "to", "as": "to", "al": "to", "au": "to", "tot": "to", "voor": "to",
}
