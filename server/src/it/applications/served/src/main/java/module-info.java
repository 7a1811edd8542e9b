module example.served {
  requires io.tridex.server;
}
