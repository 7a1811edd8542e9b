package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnTypesTest extends WithImports {
  @Test
  void signedAmountsSortAsNumbers() {
    load("n;amount~a;-337,49~b;+50,00~c;-750,00~d;+9,00", "--sorted", "amount").ok();
    assertThat(valuesBy("amount"))
        .map(value -> value.replaceAll(".*:|}", ""))
        .containsExactly("-750.00", "-337.49", "9.00", "50.00");
  }

  @ParameterizedTest
  @CsvSource({"+5,-3,5", "+2.5,+3,2.5", "+0.5,1,0.5"})
  void aMinusOrAFractionMakesAPlusASign(String first, String second, String stored) {
    load("n~" + first + "~" + second).ok();
    assertThat(values()).first().isEqualTo("{n:" + stored + "}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "007~12",
        "+4930123~+4940456",
        "+1.5551234567~+1.5557654321",
        "+0100~-0500",
        "612 345 678~699 111 222",
        "12E345~1",
        "$5.00~$12.50",
        "12,50 €~3,00 €",
        "EUR 5~EUR 6",
        "12%~7.5%",
        "(12.50)~3.00",
        "12,50-~3,00-",
        "1,23,456~12,34,567",
        "１２．５~７",
        "n/a~n/a~n/a~5",
        "5~6~many"
      })
  void aColumnThatLooksNumericButStaysTextGetsANote(String cells) {
    assertThat(notes("id;n~a;" + cells.replace("~", "~a;"))).contains("Column 'n' stays text");
    assertThat(values()).first().isEqualTo("{id:\"a\",n:\"" + cells.split("~", -1)[0] + "\"}");
  }

  @Test
  void theTablesReasonsForTextAreToldToo() {
    assertThat(notes("id,zip,code~1,x,y", "--key", "id", "--sorted", "code", "--sorted", "@key"))
        .contains("Column 'id' stays text", "--key 'id:long'");
    assertThat(notes("id,zip,code~2,5,6", "--key", "id"))
        .contains("'zip' stays text: the table has text", "'code' stays text: the index 'code'");
  }

  @Test
  void textThatWasAskedForGetsNoNote() {
    assertThat(notes("id,zip~1,007", "--key", "id", "--type", "zip:string")).isEmpty();
    assertThat(notes("id,zip~2,007", "--key", "id", "--all-text")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bins,weight~"2,3",1.25~2,0.5~4,2.75 | {bins:"2,3",weight:1.25} | looks like a list
          bins,weight~"10,12",1.25~"1,2",0.5 | {bins:"10,12",weight:1.25} | looks like a list
          bins;weight~2,3;1.25~2;0.5~4;2.75 | {bins:"2,3",weight:1.25} | looks like a list
          cost;lat~2,5;52.52~3,75;48.1 | {cost:2.5,lat:52.52} | respelled
          cost,lat~"12,50",52.52~"3,99",48.1 | {cost:12.50,lat:52.52} | respelled
          cost,lat~"1.234,5",52.52~3,48.1 | {cost:1234.5,lat:52.52} | respelled
          cost,n~"2,3",1~4,2 | {cost:2.3,n:1} | respelled
          w,bins~1.250,"10,05"~2.500,"1,2,3" | {w:1.250,bins:"10,05"} | 'bins' stays text
          people,cars~"1,215,224","15,224" | {people:1215224,cars:15224} | 'people' has numbers like 1,234.5
          cars,weight~"15,224",1.5 | {cars:15224,weight:1.5} | --decimal comma reads it the other way
          cars;cost~15.224;2,5 | {cars:15224,cost:2.5} | 'cost' has numbers like 1.234,5
          mass;cost~15,224;2,5 | {mass:15.224,cost:2.5} | 'cost' has numbers like 1.234,5
          cars;people~15.224;1.215.224 | {cars:15224,people:1215224} | --decimal point
          mass;lat~1.234;52.52~2.500;1.5 | {mass:1.234,lat:52.52} | ''
          Tag;Betrag~02.03.2026;-850,00~05.03.2026;-45,20 | {Tag:"2026-03-02",Betrag:-850.00} | --date-order mdy
          day,n~2.3.2026,1 | {day:"2026-03-02",n:1} | dates with dots
          day;cost~02/03/2026;2,5 | {day:"2026-03-02",cost:2.5} | 'cost' has
          from,to~02/03/2026,25/03/2026 | {from:"2026-03-02",to:"2026-03-25"} | 'to' has the day first
          from,to~02/03/2026,03/25/2026 | {from:"2026-02-03",to:"2026-03-25"} | 'to' has the month first
          from,to~02.03.2026,03.25.2026 | {from:"2026-02-03",to:"2026-03-25"} | 'to' has the month first
          from,to~02.03.2026,03/25/2026 | {from:"2026-03-02",to:"2026-03-25"} | dates with dots
          """)
  void theWholeFileSettlesAColumn(String file, String first, String note) {
    assertThat(notes(file)).contains(note);
    assertThat(values()).first().isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c~02/03/2026,25/03/2026,03/25/2026",
        "a,b~02/03/2026,1.5",
        "a,version~02/03/2026,13.10.11",
        "a;b;c~1,234;1.5;2,5",
        "a,bins~1.250,\"2,3\"",
        "a,host~\"1,234\",192.168.100.200"
      })
  void evidenceThatIsWeakOrDisagreesSettlesNothing(String file) {
    load(file).fails(1, "column 'a'", "ambiguous");
  }

  @Test
  void flagsComeBeforeEvidence() {
    load("day,bins,w~02.03.2026,\"2,3\",1.5", "--date-order", "mdy", "--type", "bins:decimal").ok();
    assertThat(values()).containsExactly("{day:\"2026-02-03\",bins:2.3,w:1.5}");
  }
}
