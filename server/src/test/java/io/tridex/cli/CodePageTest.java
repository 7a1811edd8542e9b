package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodePageTest extends WithImports {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Charset CENTRAL = Charset.forName("windows-1250");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "£2.50",
        "from £1,200.00 a month",
        "Price (£)",
        "¥300",
        "1½ cups",
        "50¢",
        "80 m²",
        "2 m³",
        "«mot» Acme® ©2026 5 µg",
        "España",
        "¿Qué tal?",
        "São Paulo",
        "Genève",
        "Crème brûlée",
        "pain à la noix",
        "Tromsø £2.50",
        "3×4 Müller"
      })
  void whatOnlyAWesternFileCanHoldIsRead(String text) {
    assertThat(notes(load(("text\n\"" + text + "\"\n").getBytes(WESTERN)))).contains("1252");
    assertThat(values()).containsExactly("{text:\"" + text + "\"}");
  }

  @Test
  void wholePoundsNeedAHeaderThatSpeaksOfMoney() {
    load("line,stops\nŁ1,20\n".getBytes(CENTRAL)).fails(1, "--encoding");
    load("item,price\nTea,£5\n".getBytes(WESTERN)).ok();
    assertThat(values()).containsExactly("{item:\"Tea\",price:\"£5\"}");
  }

  @Test
  void proofAndDisproofCountWhereverTheyStand() {
    for (int at = (1 << 13) - 24; at < (1 << 13) + 4; at += 3) {
      String far = "text\nMichèle\n" + "x".repeat(7 * (1 << 13) + at - 13) + " £2.50\n";
      load(far.getBytes(WESTERN)).ok();
      load((far + "Dvo\u00f8ák\n").getBytes(WESTERN)).fails(1, "--encoding");
    }
  }

  @Test
  void aCentralEuropeanWordIsNeverMisread() {
    String unmistakable =
        """
        Łódź Ł. Łukasz Wałęsa Dębica Gdańsk Poznań koń żona mąka się był mł. Świnoujście
        Dvořák Přerov Plzeň Město Čech určit včera večer dům Třebíč ječmen Ľubica soľ Trenčín
        konečne Győr tűz őes Brăila Găeşti Braşov şi Đakovo Petrović čreva Žilina Šimon ľad chuť
        """;
    String likeWestern = "Ł1 Krč vŕba stĺp Brčko srčne Ančka včlenit funkčne";
    for (String word : (unmistakable + likeWestern).split("\\s", -1)) {
      // A room Ł1.20 passes for a price, which must not vouch for the rest.
      String file = "name\n" + word + (likeWestern.contains(word) ? "\n3×4" : "\nŁ1.20");
      for (Charset charset : List.of(CENTRAL, Charset.forName("ISO-8859-2"))) {
        assertThat(load(file.getBytes(charset)).err()).as(file).contains("not in the encoding");
      }
    }
  }
}
