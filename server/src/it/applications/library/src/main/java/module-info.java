module example.library {
  requires io.tridex;

  opens example.library to
      tools.jackson.databind;
}
