ambit_layer(engine LINKS fmt::fmt Threads::Threads)
