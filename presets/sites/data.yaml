# Sample sites, devices and people. Replace them with your own.
#
# An id is `type:id`. An entity without a `parent` is directly under the platform.

entities:
  - {id: site:plant, name: Plant}
  - {id: site:depot, name: Depot}
  - {id: site:annex, name: Annex, active: false} # suspended, with all beneath it

  - {id: device:press, parent: site:plant}
  - {id: device:kiln, parent: site:plant}
  - {id: device:crane, parent: site:depot}
  - {id: device:boiler, parent: site:annex}
  - {id: device:fresh} # not assigned to a site yet
  - {id: firmware:plant-2.1, parent: site:plant}
  - {id: firmware:plant-beta, parent: site:plant}

  - {id: user:global}
  - {id: user:plant-admin}
  - {id: user:plant-user}
  - {id: user:depot-admin}
  - {id: user:two-sites}
  - {id: user:tailored}
  - {id: user:annex-admin}
  - {id: user:contractor}
  - {id: user:nowhere} # a member of no site
  - {id: user:left, active: false} # a disabled account: denied everything

# A grant gives a `role` `to` someone `at` an entity.
grants:
  - {to: user:global, role: global_admin}
  - {to: user:plant-admin, role: site_admin, at: site:plant}
  - {to: user:plant-user, role: site_user, at: site:plant}
  - {to: user:depot-admin, role: site_admin, at: site:depot}
  # `without` and `with` switch the role's options for one membership.
  - {to: user:two-sites, role: site_admin, at: site:plant, without: [perform_operations]}
  - {to: user:two-sites, role: site_user, at: site:depot}
  - {to: user:tailored, role: site_user, at: site:plant, with: [view_firmware]}
  - {to: user:tailored, role: site_user, at: site:depot, without: [view_devices]}
  - {to: user:annex-admin, role: site_admin, at: site:annex}
  # A grant ends at `until`.
  - {to: user:contractor, role: site_user, at: site:depot, until: "2020-06-01T00:00:00Z"}
  - {to: user:left, role: site_admin, at: site:plant}
  # One of the plant's binaries, shared with whoever may see firmware at the depot.
  - {to: site:depot, holding: view_firmware, role: view_firmware, at: firmware:plant-2.1}
