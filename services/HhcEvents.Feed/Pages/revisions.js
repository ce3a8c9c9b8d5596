const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? sessionStorage.getItem("token");
const status = document.getElementById("status");
const shown = new Map();

async function get(path) {
    const reply = await fetch(path, { headers: { Authorization: `Bearer ${token}` } });
    const body = await reply.json();
    if (!reply.ok) {
        throw new Error(body.detail ?? body.title);
    }
    return body;
}

function add(parent, tag, textContent = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent }));
}

async function catchUp(agency) {
    if (!shown.has(agency)) {
        const section = add(document.getElementById("agencies"), "section");
        add(section, "h2", agency);
        shown.set(agency, { list: add(section, "ol"), last: 0 });
    }
    const view = shown.get(agency);
    const { revisions } = await get(`/v1/agencies/${agency}/revisions?after=${view.last}&limit=1000`);
    for (const { revision, asOf, explanation } of revisions) {
        const item = add(view.list, "li", `${asOf.slice(0, 16).replace("T", " ")} ${explanation}`);
        item.value = view.last = revision;
        view.list.prepend(item);
    }
}

async function refresh() {
    try {
        const { agencies } = await get("/v1/agencies");
        await Promise.all(agencies.map(agency => catchUp(agency.id)));
        status.textContent = agencies.length ? "Live." : "There is no agency yet. PUT one to /v1/agencies/{id}.";
    } catch (error) {
        status.textContent = `Not live: ${error.message}`;
    }
    setTimeout(refresh, 1000);
}

if (token) {
    sessionStorage.setItem("token", token);
    history.replaceState(null, "", location.pathname);
    refresh();
} else {
    status.textContent = "Open the dashboard link that hhc printed: it carries your token.";
}
