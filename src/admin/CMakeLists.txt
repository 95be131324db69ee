ambit_layer(admin LINKS fmt::fmt)
