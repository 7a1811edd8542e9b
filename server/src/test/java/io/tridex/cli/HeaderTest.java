package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTest extends WithImports {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2026-01-15 | 2026-01-16",
        "15/01/2026 | 16/01/2026",
        "15.01.2026 | 2.1.2026",
        "15 Jan 2026 | 16 Feb 2026",
        "2026-01-15T10:00:00Z | 2026-01-16T11:30:00.5Z",
        "2026-01-15 10:00 | 2026-01-16 11:30",
        "10:30 | 11:45",
        "2019 | 2020",
        "+5 | -7",
        "1e5 | 20",
        "\"1,234.50\" | 7.25",
        "$5.00 | $12",
        "12% | 7.5%",
        "true | FALSE",
        "10.0.0.1 | 10.0.0.2",
        "ada@example.com | bob@example.org",
        "https://example.com/a | https://example.org",
        "123e4567-e89b-12d3-a456-426614174000 | 00000000-e89b-12d3-a456-42661417abcd",
        "SKU-001 | SKU-002"
      })
  void aFirstRowWithAValueLikeThoseBelowIsRefused(String first, String second) {
    String file = "alpha," + first + ",red~beta," + second + ",blue~";
    load(file).fails(1, "Line 1", "--no-header", "--header-line 1");
    load(file, "--no-header").ok();
    assertThat(values()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-15,alpha",
        "2026-01-15,n/a~2026-01-16,5",
        "# Made by hand~2026-01-15,alpha~2026-01-16,beta",
      })
  void soIsOneThatIsAloneOrHasAGapOrFollowsARemark(String file) {
    load(file).fails(1, "'2026-01-15'", "--no-header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ada,red~bob,blue~cy,red",
        "Ada Lovelace,London~Alan Turing,Wilmslow",
        "1 High St,Northtown~2 Low Rd,Southtown",
        "note,2026-01-15~memo,2026-01-16"
      })
  void aHeaderThatNothingTellsFromDataGetsANote(String file) {
    assertThat(notes(file)).contains("Line 1", "taken as the header", "--no-header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,team~ada,red~bob,blue",
        "First Name,Hometown~Ada,London",
        "vorname,ort~Ada,London",
        "who,points~ada,5",
        "land,2019,2020~x,5,7",
        "station,2026-01-01,2026-01-02~a,5,7",
        "band,0-4,5-9~a,5,7",
        "q1,q2~5,7",
        "<TICKER>,<DATE>~ABC,20260115",
        "PAR1,PAR2~1,2",
        "x1,x2"
      })
  void aPlainHeaderGetsNoNote(String file) {
    assertThat(notes(file)).isEmpty();
    assertThat(values()).hasSize(file.split("~", -1).length - 1);
  }

  @Test
  void aFlagOrTheTableVouchesForTheHeader() {
    assertThat(notes("who,what~ada,red", "--hashed", "who")).isEmpty();
    assertThat(notes("who,what~bob,blue")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          Group,Item,~~A-1,,Tools~,A-11,Hammers~,A-12,Saws # 3 # {Group:"A-1",Item:"",column3:"Tools"}
          Rayon,Objet,~~a,b,c~d,e,f # 2 # {Rayon:"a",Objet:"b",column3:"c"}
          Report~~Group,Item,~~a,b,c~d,e,f~g,h,i # 3 # {Group:"a",Item:"b",column3:"c"}
          Who,What,,~a,,c,d~e,f,g,h # 2 # {Who:"a",What:"",column3:"c",column4:"d"}
          id,,~a,b,c~d,e,f # 2 # {id:"a",column2:"b",column3:"c"}
          Tag,Was,~~2026-01-15,b,c~2026-01-16,e,f # 2 # {Tag:"2026-01-15",Was:"b",column3:"c"}
          address~1 High St, Northtown~2 Low Rd, Southtown~3 Mid Ln, Easttown # 3 # {address:"1 High St, Northtown"}
          address~High St, Northtown~2 Low Rd, Southtown # 2 # {address:"High St, Northtown"}
          Guest list~Smith, John~Doe, Jane # 2 # {Guest list:"Smith, John"}
          name~Cher~Madonna~Prince~Smith, John # 4 # {name:"Cher"}
          colours~red;blue~green;red # 2 # {colours:"red;blue"}
          tags~a|b~c|d|e # 2 # {tags:"a|b"}
          """)
  void aHeaderIsNotDroppedAsATitle(String file, int rows, String first) {
    load(file).ok();
    assertThat(values()).hasSize(rows).first().isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Monthly report,March~~", "data~"})
  void aTitleDoesNotPassForNamesByStandingOverNumbers(String title) {
    load(title + "Menge,col1,2020~5,2026-08-15,1999~7,2026-08-16,2001").ok();
    assertThat(values()).first().isEqualTo("{Menge:5,col1:\"2026-08-15\",2020:1999}");
  }

  @Test
  void theFenceThatEndsPastedTextGetsANote() {
    assertThat(notes("```csv~id,n~a,1~b,2~c,3~```")).contains("Markdown", "--skip-line 6");
  }

  @Test
  void oneNameOverRealCellsIsRefused() {
    load("address~1 High St,Northtown~2 Low Rd,Southtown").fails(1, "Line 2 has 2 cells");
    load("address~a, b~c, d", "--delimiter", ",").fails(1, "Line 2 has 2 cells");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Staff list~",
        "Staff list,,~~",
        "staff~~",
        "Exported:,today,~~",
        "Date,2026-01-15~~",
        "# Source,Census,today~",
        "Report~Second line~~"
      })
  void aTitleIsStillLeftOut(String title) {
    assertThat(notes(title + "Wer,Was,Wo~Ada,Red,Here~Bob,Blue,There")).contains("left out");
    assertThat(values()).hasSize(2).first().isEqualTo("{Wer:\"Ada\",Was:\"Red\",Wo:\"Here\"}");
  }
}
