package io.tridex.cli.internal.cell;

/** How the commas stand in a column of numbers, which tells 12,50 from the list 2,3. */
final class CommaForms {
  private long numbers;
  private long withComma;
  private long withCents;
  private boolean noList;

  void add(String number) {
    numbers++;
    int comma = number.indexOf(',');
    // A list has no sign, no zero before a digit, and nothing between its digits but commas.
    noList = noList || number.indexOf('.') >= 0;
    if (comma >= 0) {
      withComma++;
      withCents += comma == number.length() - ",00".length() ? 1 : 0;
      noList =
          noList
              || number.charAt(0) == '0'
              || number.contains(",0")
              || comma == 0
              || !number.chars().allMatch(c -> c == ',' || Character.isDigit(c));
    }
  }

  boolean any() {
    return withComma > 0;
  }

  boolean areTheRule() {
    return withComma * 2 > numbers;
  }

  boolean areDecimals() {
    return noList || (withCents > 1 && withCents == numbers);
  }
}
