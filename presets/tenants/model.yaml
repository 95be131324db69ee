# Content tenants that the platform's own staff enter only by invitation.
#
# Each tenant has Viewers, Editors and Tenant Admins. Editors change only what they created,
# admins need a second factor, and published content is public. Superusers reach into a tenant
# only from the admin area, or with the support role.
#
#   platform:root
#   |- user, token           the platform's staff and services
#   `- tenant (sealed)
#      |- user
#      `- page, post, category, tag, media
#
# To adapt it:
#   Another kind of content    Add a type with `parents: [tenant]`, and list it in editor,
#                              manage_tenant and superuser (and public, if it is published).
#   Editors who change all     Remove the `when` from editor.
#   No second factor           Remove `when` and `unmet` from tenant_admin.
#   A private tenant           Leave out its grant of `public` in data.yaml.
#
# Fields marked (admin) declare how access is to be administered. They are validated, and
# have no effect on a decision.

types:
  user:
    principal: true # it can be the subject of a request
    parents: [tenant, platform] # the types that may own it; the default is the platform
    # Kinds: string, number, bool, list, ref. `unique` ignores case.
    # (admin) `protected`: set only by a platform administrator.
    attrs: {email: {kind: string, unique: true}, demo: {kind: bool, protected: true}}
    presentation: {label: Person, plural: People}
  token:
    principal: true
    presentation: {label: API token}
  tenant:
    scope: true # a place people work in
    sealed: true # grants made above it do not reach it or anything in it
    one_role: true # a principal has at most one grant at a tenant
    support_role: support # (admin) the role of invited platform staff
    admin_role: tenant_admin # (admin) the role of its administrators
    actions: [view_dashboard] # beyond the built-in read, create, update, delete and so on
    attrs:
      slug: {kind: string, unique: true}
      domain: {kind: string, unique: true}
      homepage: {kind: ref, to: page} # names another entity, of that type
    # (admin) What a new tenant starts with; $self is its ref. Loading files adds none of this.
    on_create:
      grants:
        - {to: anyone, role: public, at: $self}
    # How the console shows a type or a role. A scope type may also set the tabs.
    presentation:
      labels: {homepage: Home page}
      tabs:
        - {label: Overview, icon: home, parts: [{screen: overview}]}
        - label: Content
          icon: file
          parts:
            - {type: page}
            - {type: post}
            - {type: category}
            - {type: tag}
            - {type: media}
        - {label: People, icon: people, parts: [{screen: members}, {type: user}]}
  page:
    parents: [tenant]
    attrs: {status: string}
    # What a path behind nginx stands for. The page must be that tenant's.
    routes:
      /{tenant}/pages: {POST: create}
      /{tenant}/pages/{page}: {GET: read, PUT: update, DELETE: delete}
    presentation: {icon: file, columns: [status, created_by], formats: {status: badge}}
  post:
    parents: [tenant]
    attrs: {status: string}
    routes:
      /{tenant}/posts: {POST: create}
      /{tenant}/posts/{post}: {GET: read, PUT: update, DELETE: delete}
    presentation: {icon: file, columns: [status, created_by], formats: {status: badge}}
  category:
    parents: [tenant]
    presentation: {icon: folder}
  tag:
    parents: [tenant]
    presentation: {icon: tag}
  media:
    parents: [tenant]
    presentation: {label: Media file, icon: image}

roles:
  public:
    permissions:
      # `when` limits a permission. A page with no status is not public.
      - {types: [page, post], actions: [read], when: resource.status == "published"}
    presentation: {offered_at: []}
  viewer:
    at: [tenant] # where it may be granted
    permissions:
      - {types: [tenant], actions: [read, view_dashboard]}
    presentation: {description: Sees the overview}
  editor:
    at: [tenant]
    includes: [viewer] # brings that role's permissions
    permissions:
      - {types: [page, post, category, tag, media], actions: [read]}
      - {types: [page, post, media], actions: [create]}
      - {types: [page, post], actions: [update, delete], when: resource.created_by == subject.ref}
    presentation: {description: 'Writes content, and changes their own'}
  # What tenant_admin and support have in common.
  manage_tenant:
    includes: [viewer]
    permissions:
      - {types: [page, post, category, tag, media, user], actions: [read, create, update, delete, manage_credentials]}
      - {types: [tenant], actions: [update, grant, list_members, read_audit]}
    presentation: {offered_at: []}
  tenant_admin:
    at: [tenant]
    includes: [manage_tenant]
    assigns: [viewer, editor, tenant_admin] # (admin) the roles that its holder may give
    # On a role, `when` covers the whole grant. The caller sends `mfa: true` in the context.
    when: context.mfa || subject.demo
    unmet: mfa_required # the reason given when that condition fails
    min_holders: 1 # (admin) the last holder stays
    max_holders: 2 # (admin) the second admin is the spare key
    permissions:
      - {types: [tenant], actions: [invite_support]}
    presentation: {label: Tenant Admin, description: 'Manages content, people and settings'}
  # What platform staff may do in a tenant that has invited them.
  support:
    at: [tenant]
    includes: [manage_tenant]
    assigns: [viewer, editor]
    presentation: {offered_at: []}
  superuser:
    at: [platform]
    assigns: [superuser]
    min_holders: 1
    permissions:
      - {types: [platform], actions: [read, administer, grant, list_members, read_audit]}
      - {types: [user, token], actions: all}
      # The admin area. Cut this list down to [tenant] to make the seal absolute.
      - types: [tenant, user, page, post, category, tag, media]
        actions: [read, create, update, delete]
        when: context.admin_area
        through_seal: true # only such a permission passes a seal
    presentation: {description: Runs the platform}
  self_service:
    permissions:
      - {types: [user], actions: [read, manage_credentials], when: resource.ref == subject.ref, through_seal: true}
    presentation: {offered_at: []}
  # For a service that asks for decisions about others.
  enforcer:
    at: [platform]
    permissions:
      - {types: [platform], actions: [decide]}
    presentation: {label: Decision service, description: Asks for decisions about others}

# Every stored user has this. Without `at`, a grant is made at the platform.
grants:
  - {to: "user:*", role: self_service}
