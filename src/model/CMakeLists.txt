ambit_layer(model LINKS fmt::fmt PkgConfig::utf8proc)
