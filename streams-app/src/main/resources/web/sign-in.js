// The address stays as it is, so that a link from a notification still leads to its case.
const problem = document.getElementById("problem");
problem.textContent = sessionStorage.getItem("signedOutBecause") ?? "";
sessionStorage.removeItem("signedOutBecause");

document.querySelector("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    const body = JSON.stringify({ token: document.getElementById("token").value });
    const response = await fetch("api/session", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    if (response.ok) location.reload();
    else problem.textContent = `Not signed in: ${(await response.json()).error}.`;
  } catch {
    problem.textContent = "The service does not answer.";
  }
});

// A link from another site brings no cookie with it, but this page's own request does.
fetch("api/openapi.json", { headers: { "X-Rebate-Page": "1" } }).then((response) => response.ok && location.replace(`?${Date.now()}${location.hash}`));
