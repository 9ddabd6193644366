<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink" PROFILE="METS ECO-MiC 1.2" OBJID="METS_IT-ZZ0001_PRV01">
  <metsHdr CREATEDATE="2025-01-02T03:04:05">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Officina di prova</name></agent>
    <agent ROLE="IPOWNER" TYPE="ORGANIZATION"><name>Comune di Prova</name></agent>
    <agent ROLE="CUSTODIAN" TYPE="ORGANIZATION"><name>Biblioteca di Prova</name></agent>
  </metsHdr>
  <dmdSec ID="about" STATUS="referenced"><mdWrap MDTYPE="MODS"><xmlData><mods xmlns="http://www.loc.gov/mods/v3">
      <identifier type="logicalId">PRV01</identifier>
      <identifier type="conservativeId">IT-ZZ0001</identifier>
      <identifier type="conservativeIdAuthority">ISIL</identifier>
      <identifier type="relationId">representation</identifier>
      <identifier type="managementId">17</identifier>
      <identifier type="dossierId">completa</identifier>
      <recordInfo><recordContentSource>SBN-BIB-001</recordContentSource></recordInfo>
  </mods></xmlData></mdWrap></dmdSec>
  <amdSec>
    <rightsMD ID="holders"><mdWrap MDTYPE="METSRIGHTS"><xmlData>
      <RightsDeclarationMD xmlns="http://cosimo.stanford.edu/sdr/metsrights/">
        <RightsHolder RIGHTSHOLDERID="IT-ZZ0001">
          <RightsHolderName>Biblioteca di Prova</RightsHolderName>
          <RightsHolderContact>
            <RightsHolderContactAddress>Via di Prova 1</RightsHolderContactAddress>
            <RightsHolderContactEmail>prova@example.org</RightsHolderContactEmail>
          </RightsHolderContact>
        </RightsHolder>
        <Context CONTEXTCLASS="OTHER" OTHERCONTEXTTYPE="Standard-IPAC" CONTEXTID="IPAC-PDP-001"><UserName>Standard-IPAC</UserName></Context>
      </RightsDeclarationMD>
    </xmlData></mdWrap></rightsMD>
    <rightsMD ID="DCTrights"><mdWrap MDTYPE="DC"><xmlData xmlns:dct="http://purl.org/dc/terms/">
      <dct:license>https://example.org/licence</dct:license>
      <dct:rights>https://example.org/statement</dct:rights>
    </xmlData></mdWrap></rightsMD>
  </amdSec>
  <fileSec><fileGrp USE="EXTERNAL">
    <fileGrp USE="IMAGE"><fileGrp USE="PREVIEW">
      <file ID="small" MIMETYPE="image/jpeg" SIZE="900" CHECKSUMTYPE="MD5" CHECKSUM="00112233445566778899aabbccddeeff"><FLocat LOCTYPE="URL" x:href="https://example.org/small.jpg"/></file>
    </fileGrp></fileGrp>
    <fileGrp USE="MANIFEST"><file ID="link"><FLocat LOCTYPE="URL" x:href="https://example.org/manifest"/></file></fileGrp>
  </fileGrp></fileSec>
  <structMap TYPE="PHYSICAL"><div TYPE="FOLDER">
    <div TYPE="FILE" ID="DO_IT-ZZ0001_PRV01_00001" ORDER="1" LABEL="manifest"><fptr FILEID="link"/></div>
  </div></structMap>
</mets>
